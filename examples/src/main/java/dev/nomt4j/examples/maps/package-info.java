/**
 * A table module of one's own. {@code MapModule} keeps rows in sorted maps, and its tables get
 * transactions, constraints and indexes from the driver.
 */
@NullMarked
package dev.nomt4j.examples.maps;

import org.jspecify.annotations.NullMarked;
