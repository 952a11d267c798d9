/**
 * Plug-ins for the tools that need one to use the JDBC driver. Each tool finds its own through the
 * service loader, so a program only has to have this jar. The classes are public for that alone.
 */
@NullMarked
package dev.nomt4j.integrations;

import org.jspecify.annotations.NullMarked;
