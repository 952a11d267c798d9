package dev.nomt4j.cli.manual;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.commonmark.node.AbstractVisitor;
import org.commonmark.node.Code;
import org.commonmark.node.Heading;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.commonmark.node.Text;
import org.commonmark.parser.Parser;

/** Where a page's links and images lead, and the anchors that GitHub gives its headings. */
record MarkdownPage(List<String> links, Set<String> anchors) {
  static MarkdownPage parse(String markdown) {
    List<String> links = new ArrayList<>();
    Set<String> anchors = new HashSet<>();
    Parser.builder()
        .build()
        .parse(markdown)
        .accept(
            new AbstractVisitor() {
              @Override
              public void visit(Link link) {
                links.add(link.getDestination());
                visitChildren(link);
              }

              @Override
              public void visit(Image image) {
                links.add(image.getDestination());
              }

              @Override
              public void visit(Heading heading) {
                String first = anchor(heading);
                String anchor = first;
                for (int repeat = 1; !anchors.add(anchor); repeat++) {
                  anchor = first + "-" + repeat;
                }
                visitChildren(heading);
              }
            });
    return new MarkdownPage(links, anchors);
  }

  private static String anchor(Heading heading) {
    StringBuilder title = new StringBuilder();
    heading.accept(
        new AbstractVisitor() {
          @Override
          public void visit(Text text) {
            title.append(text.getLiteral());
          }

          @Override
          public void visit(Code code) {
            title.append(code.getLiteral());
          }
        });
    return title
        .toString()
        .toLowerCase(Locale.ROOT)
        .replaceAll("[^\\p{L}\\p{N}_ -]", "")
        .replace(' ', '-');
  }
}
