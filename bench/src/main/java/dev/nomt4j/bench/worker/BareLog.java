package dev.nomt4j.bench.worker;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;

import dev.nomt4j.bench.job.Job;
import dev.nomt4j.bench.workload.SplitMix;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** A file beside a job's store that is only appended to and synced: the least a commit can do. */
final class BareLog implements AutoCloseable {
  private final FileChannel file;
  private final ByteBuffer record;

  BareLog(Job job, int recordBytes) throws IOException {
    Path path = Path.of(job.directory()).resolveSibling("bare-log");
    file = FileChannel.open(path, CREATE_NEW, APPEND, DELETE_ON_CLOSE);
    record = ByteBuffer.allocateDirect(recordBytes);
    SplitMix random = new SplitMix(recordBytes);
    while (record.remaining() >= Long.BYTES) {
      record.putLong(random.next());
    }
  }

  /** Returns the nanoseconds that it took. */
  long appendAndSync() throws IOException {
    long start = System.nanoTime();
    record.clear();
    while (record.hasRemaining()) {
      file.write(record);
    }
    file.force(false);
    return System.nanoTime() - start;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
