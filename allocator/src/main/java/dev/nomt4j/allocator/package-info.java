/**
 * Why a store cannot be used. Start at {@link dev.nomt4j.allocator.StoreException}. These are for
 * callers to catch, not to make.
 */
package dev.nomt4j.allocator;
