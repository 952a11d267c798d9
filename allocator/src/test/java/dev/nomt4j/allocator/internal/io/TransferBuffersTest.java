package dev.nomt4j.allocator.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class TransferBuffersTest {
  private static final int LONG_BYTES = 1 << 20;

  private final TransferBuffers buffers = new TransferBuffers();

  @Test
  void longTransfersMakeDoWithSmallBuffersAndWaitOnlyWhenAllAreTaken() {
    Set<Integer> slots = new HashSet<>();
    long totalBytes = 0;
    for (int i = 0; i < TransferBuffers.LARGE_SLOTS + TransferBuffers.SMALL_SLOTS; i++) {
      int slot = buffers.acquire(LONG_BYTES);
      assertTrue(slots.add(slot));
      ByteBuffer buffer = buffers.buffer(slot);
      assertEquals(0, buffer.alignmentOffset(0, TransferBuffers.ALIGNMENT_BYTES));
      assertEquals(0, buffer.capacity() % TransferBuffers.ALIGNMENT_BYTES);
      totalBytes += buffer.capacity() + TransferBuffers.ALIGNMENT_BYTES;
    }
    assertThat(totalBytes).isLessThan(12 << 20);

    CompletableFuture<Integer> next = CompletableFuture.supplyAsync(() -> buffers.acquire(1));
    buffers.release(7);
    assertEquals(7, next.join());
  }
}
