module acme.app {
    requires acme.api;
}
