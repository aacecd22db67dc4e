/** The bus on TCP and Unix sockets, found by the schemes {@code tcp} and {@code unix}. */
module dev.sluice.tcp {
    requires dev.sluice.api;
    requires io.netty.buffer;
    requires io.netty.codec;
    requires io.netty.common;
    requires io.netty.handler;
    requires io.netty.transport;
    requires org.bouncycastle.provider;

    provides dev.sluice.spi.BusProvider with
            dev.sluice.tcp.TcpBusProvider;
}
