package dev.nomt4j.allocator.internal.thread;

import java.security.AccessController;
import java.security.PrivilegedAction;
import java.util.concurrent.ThreadFactory;

/**
 * Makes daemon threads that inherit nothing from whoever happens to need one first. A shared thread
 * outlives that caller, and must not keep its class loader or its thread-local values alive.
 */
final class DetachedThreads implements ThreadFactory {
  /** Before Java 24, a thread remembers the loader of every class on its creator's stack. */
  private static final boolean INHERITS_STACK = Runtime.version().feature() < 24;

  private final String name;

  DetachedThreads(String name) {
    this.name = name;
  }

  @Override
  @SuppressWarnings("removal")
  public Thread newThread(Runnable work) {
    return INHERITS_STACK
        ? AccessController.doPrivileged((PrivilegedAction<Thread>) () -> create(work))
        : create(work);
  }

  @SuppressWarnings("ThreadPriorityCheck") // It only undoes the inheritance.
  private Thread create(Runnable work) {
    ThreadGroup root = Thread.currentThread().getThreadGroup();
    while (root.getParent() != null) {
      root = root.getParent();
    }
    Thread thread = new Thread(root, work, name, 0, /* inheritThreadLocals= */ false);
    thread.setContextClassLoader(DetachedThreads.class.getClassLoader());
    thread.setPriority(Thread.NORM_PRIORITY);
    thread.setDaemon(true);
    return thread;
  }
}
