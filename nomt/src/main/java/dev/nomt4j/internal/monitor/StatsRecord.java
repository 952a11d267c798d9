package dev.nomt4j.internal.monitor;

import dev.nomt4j.Stats;
import java.time.Duration;

/** A store's meters and sizes, read at one moment. */
public record StatsRecord(
    long keys,
    int history,
    long commits,
    long freezeNanos,
    long logNanos,
    long syncNanos,
    long throttleNanos,
    long checkpoints,
    long checkpointNanos,
    long cacheHits,
    long pageReads,
    long bytesRead,
    long bytesWritten,
    long pageFileBytes,
    long freeBytes,
    long logBytes,
    int frozenOverlays,
    int unsettledOverlays,
    long unsettledBytes,
    int openHandles,
    long leakedHandles,
    Duration oldestHandleAge)
    implements Stats {}
