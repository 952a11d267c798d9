/**
 * Keeps the head's state in memory, where keys address it directly.
 *
 * <p>A {@code Bucket} holds one small subtree. The {@code BucketDirectory} finds it, and it lies in
 * {@code Slabs}. Readers add buckets that they miss, with a {@code BucketFill}. Each commit runs a
 * {@code BucketUpdate} before it becomes the head. No reader waits for a lock.
 *
 * <p>A stale bucket would be a wrong root, and three orders prevent one:
 *
 * <ul>
 *   <li>A commit raises {@code applied} and then reads the directory. A filler writes a pending
 *       word to the directory and then reads {@code applied}. So one of them sees the other, and a
 *       bucket that lacks the commit is removed.
 *   <li>A commit writes a bucket's stamp and then its cells. A reader reads the cells and then the
 *       stamp, and believes them only if its chain includes that commit.
 *   <li>A reader whose chain includes a commit that is still being applied has it as a layer, which
 *       it asks first. So it never uses a cell that this commit changes.
 * </ul>
 *
 * <p>Start at {@code ResidentHead.get}.
 */
@NullMarked
package dev.nomt4j.internal.resident;

import org.jspecify.annotations.NullMarked;
