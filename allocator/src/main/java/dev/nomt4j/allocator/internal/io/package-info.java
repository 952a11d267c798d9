/**
 * All that a store asks of the operating system.
 *
 * <p>{@code Volume} is the interface: a directory of files with positional reads, writes and syncs.
 * {@code DiskVolume} is the real one and {@code MemoryVolume} lives on the heap; the tests add one
 * that loses power. The rest of the store sees them through {@code Directory} and {@code
 * StoreFile}, which name the file in each error and count the traffic.
 *
 * <p>On a disk, {@code PinnedDirectory} keeps a store in the directory that it opened, {@code
 * DiskFile} keeps a file open through interrupts, and {@code TransferBuffers} bounds the memory
 * outside the heap.
 *
 * <p>Everything here is thread-safe, and no call is disturbed by an interrupt. Start at {@code
 * Volume}.
 */
@NullMarked
package dev.nomt4j.allocator.internal.io;

import org.jspecify.annotations.NullMarked;
