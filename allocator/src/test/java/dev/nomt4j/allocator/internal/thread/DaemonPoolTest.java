package dev.nomt4j.allocator.internal.thread;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class DaemonPoolTest {
  private static final Duration FOR_EVER = Duration.ofDays(1);

  private final List<Thread> started = new CopyOnWriteArrayList<>();
  private final List<Throwable> reported = new CopyOnWriteArrayList<>();
  private final Semaphore gate = new Semaphore(0);
  private final Semaphore ran = new Semaphore(0);
  private volatile int threadLimit = Integer.MAX_VALUE;

  @Test
  void takesAsManyTasksAsItHasThreadsAndBacklog() {
    DaemonPool pool = new DaemonPool(this::newThread, 2, 3, FOR_EVER);
    for (int i = 0; i < 5; i++) {
      assertTrue(pool.offer(this::passGate));
    }
    assertFalse(pool.offer(this::passGate));
    gate.release(5);
    ran.acquireUninterruptibly(5);
    assertThat(started).hasSize(2);
  }

  @Test
  void aThreadThatCannotStartIsARefusalAndOnlyForTheMoment() {
    DaemonPool pool = new DaemonPool(this::newThread, 4, 1, FOR_EVER);
    AtomicBoolean refusedTaskRan = new AtomicBoolean();
    threadLimit = 0;
    assertFalse(pool.offer(() -> refusedTaskRan.set(true)));
    threadLimit = 1;
    assertTrue(pool.offer(this::passGate));
    assertTrue(pool.offer(this::passGate));
    assertFalse(pool.offer(() -> refusedTaskRan.set(true)));
    gate.release(2);
    ran.acquireUninterruptibly(2);
    assertThat(refusedTaskRan).isFalse();
  }

  @Test
  void aTaskThatThrowsOrInterruptsDisturbsNoOther() {
    DaemonPool pool = new DaemonPool(this::newThread, 1, 1, FOR_EVER);
    Error failure = new StackOverflowError();
    CompletableFuture<Boolean> interrupted = new CompletableFuture<>();
    pool.offer(
        () -> {
          passGate();
          Thread.currentThread().interrupt();
          throw failure;
        });
    pool.offer(() -> interrupted.complete(Thread.interrupted()));
    gate.release();
    assertFalse(interrupted.join());
    assertThat(reported).containsExactly(failure);
  }

  @Test
  void idleThreadsEndAndStrandNoTask() throws InterruptedException {
    DaemonPool pool = new DaemonPool(this::newThread, 2, 2, Duration.ZERO);
    for (int i = 0; i < 500; i++) {
      assertTrue(pool.offer(ran::release));
      ran.acquire();
    }
    for (Thread thread : started) {
      thread.join();
    }
  }

  @Test
  void anIdleThreadHoldsNothingOfWhoeverStartedIt() throws InterruptedException {
    DaemonPool pool = new DaemonPool(new DetachedThreads("test"), 1, 0, FOR_EVER);
    Reference<ClassLoader> loader = offerFromAnotherLoader(pool);
    ran.acquire();
    while (!loader.refersTo(null)) {
      System.gc();
      Thread.sleep(1);
    }
  }

  /** The loader is the caller's context, its thread-local value, on its stack, and in its task. */
  private Reference<ClassLoader> offerFromAnotherLoader(DaemonPool pool)
      throws InterruptedException {
    class Application extends ClassLoader {
      Class<?> define(byte[] bytes) {
        return defineClass(null, bytes, 0, bytes.length);
      }
    }
    Application loader = new Application();
    Runnable task = () -> ran.release(loader.getName() == null ? 1 : 2);
    Thread caller =
        new Thread(
            () -> {
              new InheritableThreadLocal<>().set(loader);
              try (var code = Caller.class.getResourceAsStream("DaemonPoolTest$Caller.class")) {
                Runnable offer = () -> pool.offer(task);
                loader
                    .define(code.readAllBytes())
                    .getMethod("call", Runnable.class)
                    .invoke(null, offer);
              } catch (IOException | ReflectiveOperationException e) {
                throw new IllegalStateException(e);
              }
            });
    caller.setContextClassLoader(loader);
    caller.start();
    caller.join();
    return new WeakReference<>(loader);
  }

  /** Stands for an application's class. */
  public static final class Caller {
    public static void call(Runnable action) {
      action.run();
    }
  }

  private void passGate() {
    gate.acquireUninterruptibly();
    ran.release();
  }

  private Thread newThread(Runnable work) {
    Thread thread =
        new Thread(work) {
          @Override
          public synchronized void start() {
            if (started.size() >= threadLimit) {
              throw new OutOfMemoryError("unable to create native thread");
            }
            started.add(this);
            super.start();
          }
        };
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler((failed, failure) -> reported.add(failure));
    return thread;
  }
}
