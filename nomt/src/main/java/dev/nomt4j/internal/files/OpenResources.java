package dev.nomt4j.internal.files;

import java.util.ArrayDeque;
import java.util.Deque;

/** Closes things in the reverse of the order they were opened in, each even if another fails. */
public final class OpenResources implements AutoCloseable {
  private final Deque<AutoCloseable> open = new ArrayDeque<>();

  public <T extends AutoCloseable> T add(T resource) {
    open.push(resource);
    return resource;
  }

  /** Hands a resource over to somebody else, who will close it. */
  public <T extends AutoCloseable> T release(T resource) {
    open.remove(resource);
    return resource;
  }

  @Override
  public void close() {
    if (!open.isEmpty()) {
      AutoCloseable last = open.pop();
      try (OpenResources rest = this) {
        last.close();
      } catch (RuntimeException e) {
        throw e;
      } catch (Exception e) {
        throw new IllegalStateException("cannot close " + last, e);
      }
    }
  }
}
