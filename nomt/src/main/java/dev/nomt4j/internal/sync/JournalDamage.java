package dev.nomt4j.internal.sync;

/** A record of the journal is not as it was written. The records before it can still be used. */
final class JournalDamage extends RuntimeException {
  private static final long serialVersionUID = 1;

  final long recordPosition;
  final String problem;

  JournalDamage(long recordPosition, String problem) {
    super(problem);
    this.recordPosition = recordPosition;
    this.problem = problem;
  }
}
