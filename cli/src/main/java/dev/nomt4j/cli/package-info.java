/**
 * The {@code nomt} command. Start at {@code Main}, which picks a {@code Subcommand}, runs it, and
 * turns what it throws into one line and an exit code.
 *
 * <p>The commands are in {@code keys}, {@code admin}, {@code proof} and {@code sql}, and what they
 * share is in {@code command}. {@code input} reads files, and {@code output} prints rows. Neither
 * of those two knows of commands.
 *
 * <p>Starting the JVM is most of what a short command costs. So {@code Main} builds only the
 * command that is named, and {@code Rehearsal} lists the classes that the launcher should archive.
 */
package dev.nomt4j.cli;
