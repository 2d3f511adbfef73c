module acme.api {
    requires transitive org.mssr.runtime;

    exports acme.api.greet;
}
