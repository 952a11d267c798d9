/**
 * The guard of the released API. It describes the modules and the command line as {@link
 * dev.nomt4j.cli.api.ApiFact}s, one to a line, and {@link dev.nomt4j.cli.api.ApiRecord} compares
 * those with the lists in {@code config/api}. {@code ReleasedApiTest} runs it on this build.
 */
package dev.nomt4j.cli.api;
