package dev.nomt4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.nomt4j.CrashSimulation.BrokenPromise;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** {@code -Dnomt4j.crashes=N} tries more crashes, and {@code -Dnomt4j.seed=N} starts elsewhere. */
class CrashTest {
  private static final int SYNC_SITES = 30;

  @TestFactory
  Stream<DynamicTest> everyCrashLeavesAWholeAcknowledgedCommitAndThatTakesEverySync() {
    CrashSimulation simulation = new CrashSimulation();
    long seed = Long.getLong("nomt4j.seed", 0);
    while (simulation.crashes() < Integer.getInteger("nomt4j.crashes", 4000)) {
      simulation.run(seed);
      if (seed++ % 5 == 1) {
        simulation.runWithThreads(seed);
      }
      System.out.printf(
          "%d crashes up to seed %d: %d power losses, %d kills, %d in recovery, %d in a backup%n",
          simulation.crashes(),
          seed - 1,
          simulation.powerLosses,
          simulation.kills,
          simulation.inRecovery,
          simulation.inBackup);
    }
    assertThat(simulation.syncSites)
        .as("the syncs that docs/format.md argues")
        .hasSizeGreaterThanOrEqualTo(SYNC_SITES);
    return simulation.syncSites.entrySet().stream()
        .map(site -> fails(site.getKey(), new CrashSimulation(site.getKey(), site.getValue())));
  }

  private static DynamicTest fails(String site, CrashSimulation simulation) {
    return dynamicTest(
        "fails without the sync at " + site,
        () ->
            assertThatThrownBy(() -> LongStream.range(0, 30).forEach(simulation::run))
                .isInstanceOf(BrokenPromise.class));
  }
}
