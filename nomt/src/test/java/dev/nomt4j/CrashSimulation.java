package dev.nomt4j;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.nomt4j.OperationScript.Setup;
import dev.nomt4j.SeededChain.Version;
import dev.nomt4j.SimulatedDisk.Call;
import dev.nomt4j.allocator.NotAStoreException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Runs a {@link OperationScript}, and at each call that changes the disk tries both a power loss
 * and a kill. Some of the stores that recover go on working, and lose power at each of their own
 * calls.
 *
 * <p>It can also run with one sync taken out. It then looks only where that can matter: at the
 * calls that follow it.
 */
final class CrashSimulation {
  private static final int CALLS_AFTER_SKIPPED_SYNC = 40;

  /** Each place in the source that syncs, with its caller, and whether opening a store does. */
  final Map<String, Boolean> syncSites = new TreeMap<>();

  int powerLosses;
  int kills;
  int inRecovery;
  int inBackup;

  private final String skippedSite;
  private final boolean triesKills;
  private Random random;
  private Setup setup;

  CrashSimulation() {
    this(null, true);
  }

  /** Takes out the sync at a site. A kill loses nothing, so it matters only to those of opening. */
  CrashSimulation(String skippedSite, boolean inOpening) {
    this.skippedSite = skippedSite;
    triesKills = inOpening;
  }

  int crashes() {
    return powerLosses + kills + inRecovery + inBackup;
  }

  /** Runs every kind of step. Throws {@link BrokenPromise} if a store does not survive a crash. */
  void run(long seed) {
    run(
        seed,
        Setup.of(seed),
        script -> {
          List<Runnable> steps = new ArrayList<>();
          if (seed % 5 >= 3) {
            steps.addAll(List.of(() -> script.load(false), () -> script.load(true)));
          }
          steps.addAll(script.steps());
          steps.add(() -> backUp(script, "seed " + seed + ", backup"));
          return steps;
        });
  }

  /** Commits while checkpoints run on their own thread, so the seed does not fix the order. */
  void runWithThreads(long seed) {
    run(
        seed,
        Setup.of(seed).withBackground(true),
        script -> Collections.nCopies(16, () -> script.commit(1)));
  }

  /** Runs the steps that a plan makes, between opening a store and closing it. */
  void run(long seed, Setup live, Function<OperationScript, List<Runnable>> plan) {
    random = new Random(new Random(seed).nextLong());
    setup = live.withBackground(false);
    SimulatedDisk disk = new SimulatedDisk(seed);
    OperationScript script = new OperationScript(live, disk, random.nextLong());
    Crasher crasher =
        new Crasher(disk, "seed " + seed) {
          @Override
          void crash(String place) {
            setup = script.setup.withBackground(false);
            if (isExposed()) {
              powerLosses++;
              SimulatedDisk dead = disk.afterPowerLoss(random.nextLong());
              recover(dead, script.ledger.afterPowerLoss(), place, true);
            }
            if (triesKills) {
              kills++;
              SimulatedDisk dead = disk.afterKill(random.nextLong());
              recover(dead, script.ledger.copy(), place + ", killed", isExposed());
            }
          }
        };
    List<Runnable> steps = new ArrayList<>(List.of(script::open));
    steps.addAll(plan.apply(script));
    steps.add(script::close);
    for (Runnable step : steps) {
      step.run();
      crasher.reach("return");
    }
  }

  /** Opens a crashed store, and now and then crashes it again at every call. */
  private void recover(SimulatedDisk disk, SeededChain ledger, String place, boolean exposed) {
    OperationScript script = new OperationScript(setup, disk, ledger, random.nextLong());
    boolean again = skippedSite == null ? random.nextInt(25) == 0 : triesKills;
    Crasher crasher =
        new Crasher(disk, place + ", then") {
          @Override
          void crash(String later) {
            if (again && isExposed()) {
              inRecovery++;
              SimulatedDisk dead = disk.afterPowerLoss(random.nextLong());
              OperationScript last =
                  new OperationScript(setup, dead, script.ledger.afterPowerLoss(), 0);
              last.open();
              verifyAndClose(last, dead);
            }
          }
        };
    crasher.isOpening = true;
    script.open();
    crasher.isOpening = false;
    crasher.reach("return");
    if (again && crasher.isExposed()) {
      script.commit(1);
      script.checkpoint();
      crasher.reach("return");
    }
    disk.watch((call, name) -> {});
    if (exposed) {
      verifyAndClose(script, disk);
    }
  }

  /** A backup that is cut short is whole, or else no store and free for another try. */
  void backUp(OperationScript source, String place) {
    SimulatedDisk target = new SimulatedDisk(random.nextLong());
    Version version = source.ledger.current();
    boolean[] returned = {false};
    Crasher crasher =
        new Crasher(target, place) {
          @Override
          void crash(String later) {
            if (isExposed()) {
              inBackup++;
              SimulatedDisk dead = target.afterPowerLoss(random.nextLong());
              if (!returned[0] && !dead.list().contains("meta")) {
                assertThrows(NotAStoreException.class, () -> setup.openReadOnly(dead));
                source.db.backup(dead);
              }
              OperationScript copy = new OperationScript(setup, dead, new SeededChain(version), 0);
              copy.open();
              verifyAndClose(copy, dead);
            }
          }
        };
    source.db.backup(target);
    returned[0] = true;
    crasher.reach("return");
  }

  private static void verifyAndClose(OperationScript script, SimulatedDisk disk) {
    script.verify();
    script.close();
    assertTrue(disk.isIdle(), "a file or the lock is still held");
  }

  private static String syncSite() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .dropWhile(frame -> !frame.getClassName().startsWith("dev.nomt4j.allocator"))
                    .skip(1)
                    .limit(2)
                    .map(frame -> frame.getFileName() + ":" + frame.getLineNumber())
                    .collect(Collectors.joining(" from ")));
  }

  /** Says which seed and which call to look at. */
  static final class BrokenPromise extends AssertionError {
    private static final long serialVersionUID = 1;

    BrokenPromise(String place, Throwable cause) {
      super(place + ": " + cause, cause);
    }
  }

  /** Numbers the calls of one disk, and crashes a copy of it at each. */
  private abstract class Crasher implements SimulatedDisk.Watcher {
    boolean isOpening;

    private final SimulatedDisk disk;
    private final String place;
    private int calls;
    private int exposedUntil;
    private BrokenPromise failure;

    Crasher(SimulatedDisk disk, String place) {
      this.disk = disk;
      this.place = place;
      disk.watch(this);
    }

    abstract void crash(String where);

    boolean isExposed() {
      return skippedSite == null || calls < exposedUntil;
    }

    /** Crashes here, and throws the first failure so far. */
    void reach(String call) {
      synchronized (disk) {
        attempt(call);
        if (failure != null) {
          throw failure;
        }
      }
    }

    @Override
    public void before(Call call, String name) {
      if (call != Call.READ) {
        attempt(call + " " + name);
      }
    }

    @Override
    public boolean skipsSync(boolean hasPending) {
      String site = syncSite();
      syncSites.merge(site, isOpening, Boolean::logicalOr);
      if (site.equals(skippedSite) && hasPending) {
        exposedUntil = calls + CALLS_AFTER_SKIPPED_SYNC;
      }
      return site.equals(skippedSite);
    }

    /** Keeps a failure to itself, since the store that is running has done nothing wrong. */
    private void attempt(String call) {
      String where = place + " call " + ++calls + " (" + call + ")";
      try {
        if (failure == null) {
          crash(where);
        }
      } catch (BrokenPromise e) {
        failure = e;
      } catch (RuntimeException | AssertionError e) {
        failure = new BrokenPromise(where, e);
      }
    }
  }
}
