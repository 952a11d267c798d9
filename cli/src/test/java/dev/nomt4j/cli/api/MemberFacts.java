package dev.nomt4j.cli.api;

import static java.util.stream.Collectors.joining;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;

/**
 * Describes the public and protected members of a type. Inherited ones count as its own, so that a
 * member may move to a supertype. Of the JDK's, only those count that users would have to write.
 */
final class MemberFacts {
  private static final int ACCESS = Modifier.PUBLIC | Modifier.PROTECTED;
  private static final Set<String> OF_EVERY_OBJECT =
      Set.of("equals[class java.lang.Object]", "hashCode[]", "toString[]");

  private final Class<?> type;
  private final boolean isExtensible;
  private final List<String> texts = new ArrayList<>();
  private final Set<String> seen = new HashSet<>(OF_EVERY_OBJECT);

  private MemberFacts(Class<?> type) {
    this.type = type;
    this.isExtensible =
        !type.isSealed()
            && !Modifier.isFinal(type.getModifiers())
            && (type.isInterface()
                || Stream.of(type.getDeclaredConstructors()).anyMatch(MemberFacts::isVisible));
  }

  static List<String> of(Class<?> type) {
    MemberFacts description = new MemberFacts(type);
    for (Constructor<?> constructor : type.getDeclaredConstructors()) {
      description.addConstructor(constructor);
    }
    for (Class<?> ancestor : ancestors(type)) {
      Stream.of(ancestor.getDeclaredFields()).forEach(description::addField);
      Stream.of(ancestor.getDeclaredMethods()).forEach(description::addMethod);
    }
    return description.texts;
  }

  /** Returns a type and its supertypes, each before those whose methods it overrides. */
  private static Set<Class<?>> ancestors(Class<?> type) {
    Set<Class<?>> ancestors = new LinkedHashSet<>();
    for (Class<?> next = type; next != null; next = next.getSuperclass()) {
      ancestors.add(next);
    }
    List.copyOf(ancestors).forEach(ancestor -> addInterfaces(ancestor, ancestors));
    return ancestors;
  }

  private static void addInterfaces(Class<?> type, Set<Class<?>> ancestors) {
    for (Class<?> implemented : type.getInterfaces()) {
      ancestors.remove(implemented);
      ancestors.add(implemented);
      addInterfaces(implemented, ancestors);
    }
  }

  private static boolean isVisible(Member member) {
    return TypeFacts.isPublicOrProtected(member.getModifiers()) && !member.isSynthetic();
  }

  private void addConstructor(Constructor<?> constructor) {
    if (isVisible(constructor)) {
      texts.add("constructor " + head(constructor, ACCESS) + tail(constructor));
    }
  }

  private void addField(Field field) {
    if (isVisible(field)
        && !field.isEnumConstant()
        && !TypeFacts.isOfTheJdk(field.getDeclaringClass())
        && seen.add(field.getName())) {
      int modifiers = field.getModifiers() & (ACCESS | Modifier.STATIC | Modifier.FINAL);
      String name = TypeSpelling.of(field.getAnnotatedType()) + " " + field.getName();
      texts.add("field " + Modifier.toString(modifiers) + " " + name + constantValue(field));
    }
  }

  private void addMethod(Method method) {
    Class<?> declarer = method.getDeclaringClass();
    boolean isStatic = Modifier.isStatic(method.getModifiers());
    if (!isVisible(method)
        || (isStatic && declarer.isInterface() && declarer != type)
        || !seen.add(method.getName() + Arrays.toString(method.getParameterTypes()))) {
      return;
    }
    boolean isDemanded = isExtensible && Modifier.isAbstract(method.getModifiers());
    if (TypeFacts.isOfTheJdk(declarer) && !isDemanded) {
      return;
    }
    // Whether a method is abstract or final matters only to those who can override it.
    int shown = ACCESS | Modifier.STATIC | (isExtensible ? Modifier.ABSTRACT | Modifier.FINAL : 0);
    String name = TypeSpelling.of(method.getAnnotatedReturnType()) + " " + method.getName();
    texts.add("method " + head(method, shown) + name + tail(method));
  }

  private static String head(Executable member, int shownModifiers) {
    String generics = TypeSpelling.parameters(member);
    return Modifier.toString(member.getModifiers() & shownModifiers)
        + " "
        + TypeSpelling.nullness(member)
        + (generics.isEmpty() ? "" : generics + " ");
  }

  private static String tail(Executable member) {
    String parameters = TypeSpelling.list(member.getAnnotatedParameterTypes(), ", ");
    String thrown =
        Stream.of(member.getGenericExceptionTypes())
            .map(TypeSpelling::plain)
            .sorted()
            .collect(joining(", "));
    return "("
        + (member.isVarArgs() ? parameters.replaceFirst("\\[]$", "...") : parameters)
        + ")"
        + (thrown.isEmpty() ? "" : " throws " + thrown);
  }

  /** Asks javap, since reflection cannot tell a constant, which callers inline, from a value. */
  private static String constantValue(Field field) {
    Class<?> declarer = field.getDeclaringClass();
    String file = "/" + declarer.getName().replace('.', '/') + ".class";
    StringWriter listing = new StringWriter();
    PrintWriter out = new PrintWriter(listing, true);
    ToolProvider javap = ToolProvider.findFirst("javap").orElseThrow();
    if (javap.run(out, out, "-constants", declarer.getResource(file).toString()) != 0) {
      throw new IllegalStateException(listing.toString());
    }
    Matcher value =
        Pattern.compile("(?m) " + Pattern.quote(field.getName()) + "( = .*);$")
            .matcher(listing.toString());
    return value.find() ? value.group(1) : "";
  }
}
