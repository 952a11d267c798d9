package dev.nomt4j;

import dev.nomt4j.SimulatedFile.Loss;
import dev.nomt4j.allocator.StoreLockedException;
import dev.nomt4j.allocator.internal.io.Volume;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/**
 * A seeded disk that is as unkind as {@link Volume} allows.
 *
 * <ul>
 *   <li>A power loss keeps any subset of the unsynced writes, sector by sector, and tears sectors.
 *       It keeps any subset of the unsynced creations, renames and deletions.
 *   <li>A killed process leaves part of its last write, and all that is unsynced stays so.
 *   <li>A failed write leaves some of its bytes. A failed sync loses what it was to save, but the
 *       cache goes on showing it.
 * </ul>
 *
 * <p>A crash gives a new disk and leaves this one running, so one run can be crashed at every call.
 */
final class SimulatedDisk implements Volume {
  static final String LOCATION = "(simulated)";

  /** The calls that a {@link Watcher} hears of. */
  enum Call {
    READ,
    WRITE,
    TRUNCATE,
    SYNC,
    CREATE,
    RENAME,
    DELETE,
    SYNC_DIRECTORY;

    boolean isSync() {
      return this == SYNC || this == SYNC_DIRECTORY;
    }
  }

  /** Hears of each call before it takes effect, and may fail it. */
  interface Watcher {
    void before(Call call, String name) throws IOException;

    /** Tells whether the sync that is being called should do nothing. */
    default boolean skipsSync(boolean hasPending) {
      return false;
    }
  }

  /** Takes one name away, gives one to a file, or both at once. */
  private record Naming(String removed, String added, SimulatedFile file) {
    void applyTo(Map<String, SimulatedFile> names) {
      if (removed != null) {
        names.remove(removed, file);
      }
      if (added != null) {
        names.put(added, file);
      }
    }
  }

  private record Write(SimulatedFile file, long position, byte[] bytes) {}

  private final Map<String, SimulatedFile> names = new TreeMap<>();
  private final Map<String, SimulatedFile> durableNames = new TreeMap<>();
  private final List<Naming> pendingNames = new ArrayList<>();
  private final Random random;
  private Watcher watcher = (call, name) -> {};
  private Write underWay;
  private int openFiles;
  private int listings;
  private boolean locked;

  SimulatedDisk(long seed) {
    random = new Random(seed);
  }

  synchronized void watch(Watcher next) {
    watcher = next;
  }

  /** Returns the disk as the next process finds it, if this one is killed now. */
  synchronized SimulatedDisk afterKill(long seed) {
    SimulatedDisk next = new SimulatedDisk(seed);
    Map<SimulatedFile, SimulatedFile> copies = new IdentityHashMap<>();
    names.forEach((name, file) -> next.names.put(name, copy(file, copies)));
    durableNames.forEach((name, file) -> next.durableNames.put(name, copy(file, copies)));
    for (Naming naming : pendingNames) {
      next.pendingNames.add(new Naming(naming.removed, naming.added, copy(naming.file, copies)));
    }
    if (underWay != null) {
      copy(underWay.file, copies).write(underWay.position, next.someOf(underWay.bytes));
    }
    return next;
  }

  /** Returns the disk as the machine finds it, if the power fails now. */
  synchronized SimulatedDisk afterPowerLoss(long seed) {
    SimulatedDisk next = afterKill(seed);
    Loss loss = next.anyLoss();
    for (Naming naming : next.pendingNames) {
      if (loss != Loss.ALL && next.random.nextBoolean()) {
        naming.applyTo(next.durableNames);
      }
    }
    next.pendingNames.clear();
    next.durableNames.replaceAll((name, file) -> file.afterPowerLoss(loss, next.random));
    next.names.clear();
    next.names.putAll(next.durableNames);
    return next;
  }

  /** Tells whether every file has been closed, and the lock given up. */
  synchronized boolean isIdle() {
    return openFiles == 0 && !locked;
  }

  synchronized byte[] bytes(String name) {
    byte[] bytes = new byte[(int) names.get(name).size()];
    names.get(name).read(0, bytes, 0, bytes.length);
    return bytes;
  }

  /** Changes a file behind the store's back, in place if it exists. Null deletes it. */
  synchronized void replace(String name, byte[] bytes) {
    if (bytes == null) {
      names.remove(name);
      durableNames.remove(name);
      return;
    }
    SimulatedFile file = names.computeIfAbsent(name, unused -> new SimulatedFile());
    durableNames.put(name, file);
    file.truncate(0);
    file.write(0, bytes);
    file.sync();
  }

  @Override
  public String location() {
    return LOCATION;
  }

  @Override
  public synchronized List<String> list() {
    listings++;
    return new ArrayList<>(names.keySet());
  }

  /** Returns how often the directory has been listed. */
  synchronized int listings() {
    return listings;
  }

  @Override
  public synchronized File open(String name, Mode mode, boolean direct) throws IOException {
    if (mode == Mode.CREATE) {
      if (names.containsKey(name)) {
        throw new FileAlreadyExistsException(name);
      }
      rename(Call.CREATE, new Naming(null, name, new SimulatedFile()));
    }
    return new OpenFile(name, existing(name), mode != Mode.READ);
  }

  @Override
  public synchronized void rename(String from, String to) throws IOException {
    rename(Call.RENAME, new Naming(from, to, existing(from)));
  }

  @Override
  public synchronized void delete(String name) throws IOException {
    rename(Call.DELETE, new Naming(name, null, existing(name)));
  }

  @Override
  public synchronized void syncDirectory() throws IOException {
    watcher.before(Call.SYNC_DIRECTORY, "");
    if (!watcher.skipsSync(!pendingNames.isEmpty())) {
      pendingNames.forEach(naming -> naming.applyTo(durableNames));
      pendingNames.clear();
    }
  }

  @Override
  public synchronized Closeable lock(boolean shared) throws IOException {
    if (locked) {
      throw new StoreLockedException(LOCATION, "this process");
    }
    if (!shared && !names.containsKey(LOCK_FILE)) {
      open(LOCK_FILE, Mode.CREATE, false).close();
    }
    locked = true;
    return this::unlock;
  }

  private synchronized void unlock() {
    locked = false;
  }

  private void rename(Call call, Naming naming) throws IOException {
    watcher.before(call, naming.removed == null ? naming.added : naming.removed);
    naming.applyTo(names);
    pendingNames.add(naming);
  }

  private SimulatedFile existing(String name) throws NoSuchFileException {
    if (!names.containsKey(name)) {
      throw new NoSuchFileException(name);
    }
    return names.get(name);
  }

  private Loss anyLoss() {
    return Loss.values()[random.nextInt(Loss.values().length)];
  }

  private byte[] someOf(byte[] bytes) {
    return random.nextBoolean() ? bytes : Arrays.copyOf(bytes, random.nextInt(bytes.length + 1));
  }

  private static SimulatedFile copy(SimulatedFile file, Map<SimulatedFile, SimulatedFile> copies) {
    return copies.computeIfAbsent(file, SimulatedFile::copy);
  }

  private final class OpenFile implements File {
    private final String name;
    private final SimulatedFile file;
    private final boolean writable;
    private boolean closed;

    OpenFile(String name, SimulatedFile file, boolean writable) {
      this.name = name;
      this.file = file;
      this.writable = writable;
      openFiles++;
    }

    @Override
    public int read(long position, byte[] bytes, int offset, int length) throws IOException {
      synchronized (SimulatedDisk.this) {
        begin(Call.READ);
        return file.read(position, bytes, offset, length);
      }
    }

    @Override
    public void write(long position, byte[] bytes, int offset, int length) throws IOException {
      synchronized (SimulatedDisk.this) {
        byte[] written = Arrays.copyOfRange(bytes, offset, offset + length);
        underWay = new Write(file, position, written);
        try {
          begin(Call.WRITE);
        } catch (IOException e) {
          written = closed ? new byte[0] : someOf(written);
          throw e;
        } finally {
          underWay = null;
          file.write(position, written);
        }
      }
    }

    @Override
    public long size() {
      synchronized (SimulatedDisk.this) {
        return file.size();
      }
    }

    @Override
    public void truncate(long size) throws IOException {
      synchronized (SimulatedDisk.this) {
        if (size < file.size()) {
          begin(Call.TRUNCATE);
          file.truncate(size);
        }
      }
    }

    @Override
    public void sync() throws IOException {
      synchronized (SimulatedDisk.this) {
        try {
          begin(Call.SYNC);
        } catch (IOException e) {
          file.failSync(anyLoss(), random);
          throw e;
        }
        if (!watcher.skipsSync(file.hasPending())) {
          file.sync();
        }
      }
    }

    @Override
    public void close() {
      synchronized (SimulatedDisk.this) {
        openFiles -= closed ? 0 : 1;
        closed = true;
      }
    }

    private void begin(Call call) throws IOException {
      if (closed) {
        throw new ClosedChannelException();
      }
      if (call != Call.READ && !writable) {
        throw new AssertionError(call + " of " + name + ", which is open for reading");
      }
      watcher.before(call, name);
    }
  }
}
