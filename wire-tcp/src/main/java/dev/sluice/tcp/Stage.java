package dev.sluice.tcp;

/** What a connection does with frames and time: first {@link Greeting}, then {@link Session}. */
interface Stage extends FrameReader.Sink {
    /** Called each second. Time is counted in these calls, so that a stall of ours is not blamed on the peer. */
    void tick();

    /** The connection has ended. */
    void closed();
}
