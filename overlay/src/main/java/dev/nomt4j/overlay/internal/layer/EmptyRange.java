package dev.nomt4j.overlay.internal.layer;

/**
 * Keys of which none has a value in some state, from one bound up to, but without, another. The
 * arrays never change.
 */
@SuppressWarnings("ArrayRecordComponent")
public record EmptyRange(Space space, byte[] low, byte[] high) {}
