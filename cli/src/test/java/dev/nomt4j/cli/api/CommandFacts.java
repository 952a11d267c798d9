package dev.nomt4j.cli.api;

import java.util.Locale;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Describes a command line as scripts see it: without the help's wording or any class of ours. */
public final class CommandFacts {
  private CommandFacts() {}

  /** Describes a command and those below it. */
  public static SortedSet<ApiFact> of(CommandLine command) {
    CommandSpec spec = command.getCommandSpec();
    SortedSet<ApiFact> facts = new TreeSet<>();
    Consumer<String> add = text -> facts.add(new ApiFact(spec.qualifiedName(), text));
    add.accept("is a command");
    spec.usageMessage().exitCodeList().keySet().forEach(code -> add.accept("exit code " + code));
    for (OptionSpec option : spec.options()) {
      for (String name : option.names()) {
        describe("option " + name, option, add);
      }
    }
    for (PositionalParamSpec parameter : spec.positionalParameters()) {
      describe("parameter " + parameter.index(), parameter, add);
    }
    command.getSubcommands().values().forEach(subcommand -> facts.addAll(of(subcommand)));
    return facts;
  }

  private static void describe(String name, ArgSpec argument, Consumer<String> add) {
    Class<?> type = argument.auxiliaryTypes()[0];
    Object preset =
        argument.defaultValue() != null ? argument.defaultValue() : argument.initialValue();
    boolean isFlag = argument.arity().max() == 0;
    add.accept(
        (argument.required() ? ApiFact.REQUIRED : "")
            + name
            + (isFlag ? " is a flag" : " takes " + argument.arity() + " " + kind(type))
            + (argument.isOption() && argument.isMultiValue() ? ", repeatable" : "")
            + (argument.splitRegex().isEmpty() ? "" : ", split at " + argument.splitRegex()));
    if (preset != null && !isFlag && !argument.required() && !argument.isMultiValue()) {
      add.accept(name + " defaults to " + spelling(preset));
    }
    if (type.isEnum()) {
      for (Object choice : type.getEnumConstants()) {
        add.accept(name + " accepts " + spelling(choice));
      }
    }
  }

  private static String kind(Class<?> type) {
    if (type.isEnum()) {
      return "choice";
    } else if (type == Integer.class) {
      return "int";
    }
    return TypeFacts.isOfTheJdk(type) || type.isPrimitive()
        ? type.getSimpleName().toLowerCase(Locale.ROOT)
        : "string";
  }

  private static String spelling(Object value) {
    return value instanceof Enum<?> choice
        ? choice.name().toLowerCase(Locale.ROOT)
        : value.toString();
  }
}
