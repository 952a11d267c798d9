/**
 * A store's directory, and what its meta file says.
 *
 * <p>{@code DirectoryLayout} names the files and creates them safely, and {@code StoreFiles} opens
 * them. {@code CheckpointRecord} is the content of the meta slots: the roots of the {@code
 * StoredTrees}, and the {@code CommitPoint} from which the log goes on. {@code Settings} are the
 * caller's options, and {@code Tuning} the sizes that follow from them. A {@code ScratchFile} is
 * lent to the spill. Start at {@code StoreFiles.open}.
 */
@NullMarked
package dev.nomt4j.internal.files;

import org.jspecify.annotations.NullMarked;
