package dev.nomt4j;

import dev.nomt4j.allocator.internal.io.MemoryVolume;
import dev.nomt4j.allocator.internal.io.Volume;
import dev.nomt4j.internal.files.Tuning;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;

/** A disk in memory whose syncs can be made to fail. Only this package can open a store on one. */
public final class FailingDisk {
  private final Volume volume = watched(Volume.class, new MemoryVolume());
  private volatile boolean failing;

  public Nomt open() {
    return Nomt.open(volume, Options.defaults(), Tuning.of(4 << 20));
  }

  public void failSyncs(boolean on) {
    failing = on;
  }

  private <T> T watched(Class<T> type, T target) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> {
              if (failing && method.getName().equals("sync")) {
                throw new IOException("the disk is gone");
              }
              try {
                Object result = method.invoke(target, arguments);
                return result instanceof Volume.File file
                    ? watched(Volume.File.class, file)
                    : result;
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            }));
  }
}
