package dev.nomt4j;

import dev.nomt4j.allocator.internal.io.Volume;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** A volume that shows each call on some of its files to a watcher first, which may fail it. */
final class WatchedVolume implements Volume {
  interface Watcher {
    void before(String call, String name) throws IOException;
  }

  private final Volume volume;
  private final String prefix;
  private volatile Watcher watcher = (call, name) -> {};

  WatchedVolume(Volume volume, String prefix) {
    this.volume = volume;
    this.prefix = prefix;
  }

  void watch(Watcher next) {
    watcher = next;
  }

  @Override
  public String location() {
    return volume.location();
  }

  @Override
  public List<String> list() throws IOException {
    return volume.list();
  }

  @Override
  public File open(String name, Mode mode, boolean direct) throws IOException {
    before("open", name);
    return new WatchedFile(name, volume.open(name, mode, direct));
  }

  @Override
  public void rename(String from, String to) throws IOException {
    volume.rename(from, to);
  }

  @Override
  public void delete(String name) throws IOException {
    before("delete", name);
    volume.delete(name);
  }

  @Override
  public void syncDirectory() throws IOException {
    volume.syncDirectory();
  }

  @Override
  public Closeable lock(boolean shared) throws IOException {
    return volume.lock(shared);
  }

  @Override
  public void release() throws IOException {
    volume.release();
  }

  private void before(String call, String name) throws IOException {
    if (name.startsWith(prefix)) {
      watcher.before(call, name);
    }
  }

  private final class WatchedFile implements File {
    private final String name;
    private final File file;

    WatchedFile(String name, File file) {
      this.name = name;
      this.file = file;
    }

    @Override
    public int read(long position, byte[] bytes, int offset, int length) throws IOException {
      before("read", name);
      return file.read(position, bytes, offset, length);
    }

    @Override
    public void write(long position, byte[] bytes, int offset, int length) throws IOException {
      before("write", name);
      file.write(position, bytes, offset, length);
    }

    @Override
    public long size() throws IOException {
      before("size", name);
      return file.size();
    }

    @Override
    public void truncate(long size) throws IOException {
      before("truncate", name);
      file.truncate(size);
    }

    @Override
    public void sync() throws IOException {
      before("sync", name);
      file.sync();
    }

    @Override
    public void ensureInPlace() throws IOException {
      file.ensureInPlace();
    }

    @Override
    public void close() throws IOException {
      file.close();
    }
  }
}
