package dev.nomt4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.CrashSimulation.BrokenPromise;
import dev.nomt4j.OperationScript.Setup;
import dev.nomt4j.trie.Scheme;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/**
 * Crashes at every call that an archive makes. After each, {@code check} compares every height with
 * the log. {@code -Dnomt4j.archiveSeeds=N} runs the whole of {@link CrashTest}'s script on N
 * archives too.
 */
class ArchiveCrashTest {
  private static final Setup ARCHIVE = new Setup(Scheme.SHA256, Setup.ALL, false, false, true);

  private final CrashSimulation simulation = new CrashSimulation();

  @AfterEach
  void report() {
    System.out.println(simulation.crashes() + " crashes of an archive");
  }

  @Test
  void checkpointsRollbacksAndPruningLeaveEveryHeightWhole() {
    simulation.run(1, ARCHIVE, ArchiveCrashTest::life);

    assertThat(simulation.powerLosses).isGreaterThan(40);
  }

  @Test
  void aStoreBecomesAnArchiveAndAWindowAgainWholeOrNotAtAll() {
    simulation.run(
        2,
        new Setup(Scheme.JAM, 3, true, false, true),
        script ->
            List.of(
                () -> script.commit(4),
                () -> script.reopenWith(Setup.ALL),
                () -> script.commit(1),
                () -> script.reopenWith(1)));

    assertThat(simulation.powerLosses).isGreaterThan(20);
  }

  @Test
  void pruningNeedsItsSync() {
    Function<OperationScript, List<Runnable>> plan =
        script -> List.of(() -> script.commit(2), () -> script.prune(1));
    simulation.run(0, ARCHIVE, plan);
    String site =
        simulation.syncSites.keySet().stream()
            .filter(each -> each.contains("Committer"))
            .findFirst()
            .orElseThrow();

    CrashSimulation without = new CrashSimulation(site, false);
    assertThatThrownBy(
            () -> LongStream.range(0, 30).forEach(seed -> without.run(seed, ARCHIVE, plan)))
        .isInstanceOf(BrokenPromise.class);
  }

  @Test
  @EnabledIfSystemProperty(named = "nomt4j.archiveSeeds", matches = "\\d+")
  void everyOtherOperationLeavesEveryHeightWhole() {
    for (long seed = 0; seed < Long.getLong("nomt4j.archiveSeeds"); seed++) {
      String place = "seed " + seed + ", backup";
      Setup setup = Setup.of(seed).withHistory(Setup.ALL);
      boolean imports = seed % 3 == 1;
      simulation.run(
          seed,
          setup,
          script -> {
            List<Runnable> steps = new ArrayList<>(script.steps());
            steps.add(steps.size() / 2, () -> script.prune(4));
            steps.add(0, () -> script.load(imports));
            steps.add(() -> simulation.backUp(script, place));
            return steps;
          });
      simulation.run(seed, setup.withBackground(true), ArchiveCrashTest::life);
    }
    assertThat(simulation.inBackup).isPositive();
  }

  /** The first rollback is a record in the log, and the second cuts the archive's tree. */
  private static List<Runnable> life(OperationScript script) {
    return List.of(
        () -> script.commit(5),
        script::amend,
        () -> script.commit(2),
        () -> script.rollback(1),
        () -> script.rollback(2),
        () -> script.commit(2),
        () -> script.prune(3));
  }
}
