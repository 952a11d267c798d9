package dev.nomt4j.cli.manual;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;
import org.w3c.dom.NodeList;

/** Every link of the manual leads somewhere, both in a checkout and in the release archive. */
class ManualLinksTest {
  private static final Path CHECKOUT = Path.of("..");
  private static final Path[] MANUAL = {Path.of("README.md"), Path.of("docs/design.md")};
  private static final String COPIED = "//fileSet[directory='${project.basedir}/..']";

  @TempDir Path folder;

  @Test
  void theCheckoutHasNoDeadLink() throws IOException {
    FileSet checkout = FileSet.under(CHECKOUT);
    assertThat(checkout.files()).contains(MANUAL);
    assertThat(checkout.deadLinks()).isEmpty();
  }

  @Test
  void theArchiveHasNoDeadLink() throws Exception {
    Document descriptor =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(Path.of("src/assembly/archive.xml").toFile());
    assertThat(select(descriptor, COPIED + "/*[self::outputDirectory[text()] or self::excludes]"))
        .as("moved or excluded files, which this test does not model")
        .isEmpty();

    FileSet archive = FileSet.under(CHECKOUT).matching(select(descriptor, COPIED + "//include"));
    assertThat(archive.files()).contains(MANUAL).doesNotContain(Path.of("pom.xml"));
    assertThat(archive.deadLinks()).as("links to what archive.xml does not ship").isEmpty();
  }

  @Test
  void missingFilesAndHeadingsAreReported() throws IOException {
    write("docs/other.md", "# Other\n\n```\n# Only a comment\n```\n");
    write(
        "README.md",
        """
        [file](gone.md) ![image](gone.svg) [outside](../README.md) [part of a name](doc)

        | [here](#gone) | [there](docs/other.md#only-a-comment) | [by reference][name] |

        [name]: docs/Other.md
        """);
    assertThat(FileSet.under(folder).deadLinks())
        .containsExactly(
            "README.md: no file for gone.md",
            "README.md: no file for gone.svg",
            "README.md: no file for ../README.md",
            "README.md: no file for doc",
            "README.md: no heading for #gone",
            "README.md: no heading for docs/other.md#only-a-comment",
            "README.md: no file for docs/Other.md");
  }

  @Test
  void aLinkToAFileThatIsNotShippedIsDead() throws IOException {
    write("README.md", "[guide](bench/README.md)");
    write("bench/README.md", "[back](../README.md)");
    FileSet checkout = FileSet.under(folder);
    assertThat(checkout.deadLinks()).isEmpty();
    assertThat(checkout.matching(List.of("README.md")).deadLinks())
        .containsExactly("README.md: no file for bench/README.md");
  }

  @Test
  void headingsFoldersAndUrlsAreAcceptedAndCodeIsNotRead() throws IOException {
    write("docs/other.md", "# A block's `B-epsilon` tree, too\n## Twice\n## Twice\n[up](..)");
    write(
        "README.md",
        """
        [heading](docs/other.md#a-blocks-b-epsilon-tree-too) [repeat](docs/other.md#twice-1)
        [folder](docs/) [url](https://example.com/gone.md) `[code](gone.md)`

        ```
        [code](gone.md)
        ```
        """);
    assertThat(FileSet.under(folder).deadLinks()).isEmpty();
  }

  private void write(String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    Files.writeString(file, text);
  }

  private static List<String> select(Document xml, String path) throws Exception {
    NodeList nodes =
        (NodeList)
            XPathFactory.newInstance().newXPath().evaluate(path, xml, XPathConstants.NODESET);
    return IntStream.range(0, nodes.getLength())
        .mapToObj(i -> nodes.item(i).getTextContent())
        .toList();
  }
}
