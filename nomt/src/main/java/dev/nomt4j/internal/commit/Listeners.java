package dev.nomt4j.internal.commit;

import dev.nomt4j.CommitListener;
import dev.nomt4j.Subscription;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A store's commit listeners, in the order of their subscriptions. Thread-safe. */
public final class Listeners {
  private final Map<Object, CommitListener> byTicket = new LinkedHashMap<>();

  public synchronized Subscription add(CommitListener listener) {
    Object ticket = new Object();
    byTicket.put(ticket, listener);
    return () -> remove(ticket);
  }

  /** Returns a copy, so that a listener may subscribe and leave while it is being told. */
  synchronized List<CommitListener> current() {
    return List.copyOf(byTicket.values());
  }

  private synchronized void remove(Object ticket) {
    byTicket.remove(ticket);
  }
}
