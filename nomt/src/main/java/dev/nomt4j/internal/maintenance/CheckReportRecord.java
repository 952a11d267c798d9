package dev.nomt4j.internal.maintenance;

import dev.nomt4j.CheckReport;
import dev.nomt4j.Head;
import java.util.List;

/** The outcome of a {@link StoreCheck}. */
record CheckReportRecord(
    Head head, long stateKeys, long auxKeys, long pages, long logRecords, List<String> problems)
    implements CheckReport {}
