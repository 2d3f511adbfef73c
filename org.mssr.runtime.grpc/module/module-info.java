/** Runs sessions across processes. */
@SuppressWarnings("requires-automatic")
module org.mssr.runtime.grpc {
    requires transitive org.mssr.runtime;
    requires com.google.protobuf;
    requires io.grpc;
    requires io.grpc.netty.shaded;
    requires io.grpc.protobuf;
    requires io.grpc.stub;

    // gRPC's jars have no descriptors, so they cannot ask for these themselves.
    requires com.google.common;
    requires com.google.common.util.concurrent.internal;
    requires java.logging;
    requires jdk.unsupported;
    requires static com.google.errorprone.annotations;

    exports org.mssr.runtime.grpc;
    exports org.mssr.runtime.grpc.internal to com.google.protobuf;
}
