/**
 * What the commands share.
 *
 * <p>Start at {@code Subcommand}. Picocli fills a command's fields, and the command prints to a
 * {@code Console}. It fails by throwing, and {@code CommandFailure} chooses the exit code: a {@code
 * NegativeAnswer} means that the command worked and its answer is no.
 *
 * <p>A {@code CreatingCommand} creates its store if there is none, and removes it again if it fails
 * before its first commit. {@code StoreArgument}, {@code HeightOption} and the classes named {@code
 * ...Options} are picocli mixins, so that an option is spelt in one place.
 */
package dev.nomt4j.cli.command;
