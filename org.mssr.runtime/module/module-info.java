/** What generated endpoints run on. */
// The gRPC module is built after this one, so the compiler cannot find it.
@SuppressWarnings("module")
module org.mssr.runtime {
    requires static jdk.jfr;

    exports org.mssr.runtime;
    exports org.mssr.runtime.spi;
    exports org.mssr.runtime.testing;
    exports org.mssr.runtime.internal to org.mssr.runtime.grpc;
}
