/**
 * A small blockchain node that moves coins between named accounts.
 *
 * <p>Start at {@code Node}, the part that uses the store: it executes each {@code Block} on any
 * fork, makes one final, and serves proofs. {@code LightClient} checks those against the root in a
 * {@code Header}. {@code Story} runs them both, and {@code bin/nomt demo} runs that.
 */
package dev.nomt4j.examples.node;
