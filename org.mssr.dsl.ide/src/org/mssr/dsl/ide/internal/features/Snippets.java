package org.mssr.dsl.ide.internal.features;

import java.util.List;
import java.util.stream.Stream;

/** The templates that fit where a declaration or a statement starts. */
public final class Snippets {
    /** {@code body} has tabs for indents, <code>${1:text}</code> for what to fill in, and {@code $0} for the cursor. */
    public record Snippet(String name, String description, String body) {}

    private static final List<Snippet> DECLARATIONS = List.of(
            new Snippet("protocol", "A protocol with two roles", """
                    protocol ${1:Name} {
                    \troles ${2:Client}, ${3:Server};

                    \t${2:Client} -> ${3:Server}: ${4:request};$0
                    }"""),
            new Snippet("server", "A protocol in which any number of clients race for a server", """
                    const ${1:N} = *;

                    protocol ${2:Name} {
                    \troles ${3:Server}, ${4:Client}[1..${1:N}];

                    \trec Serve {
                    \t\texists {
                    \t\t\tfor (i in 1..${1:N}) {
                    \t\t\t\t${4:Client}[i] -> ${3:Server}: ${5:request} { ${3:Server} -> ${4:Client}[i]: ${6:reply}; }$0
                    \t\t\t}
                    \t\t}
                    \t\tcontinue Serve;
                    \t}
                    }"""),
            new Snippet("process", "A process that plays a role", """
                    process ${1:Name}(c: ${2:Protocol}[${3:Role}]) {
                    \t$0
                    }"""),
            new Snippet("service", "A process that may wait for requests for ever", """
                    service ${1:Name}(c: ${2:Protocol}[${3:Role}]) {
                    \t$0
                    \t${1:Name}(c);
                    }"""),
            new Snippet("system", "A session and its threads", """
                    system ${1:Main} {
                    \tnew s: ${2:Protocol};
                    \tpar {
                    \t\t$0
                    \t}
                    }"""));

    private static final List<Snippet> IN_ANY_BLOCK = List.of(
            new Snippet("rec", "A loop", "rec ${1:Loop} {\n\t$0\n\tcontinue ${1:Loop};\n}"),
            new Snippet("for", "Once for each index", "for (${1:i} in ${2:1..N}) {\n\t$0\n}"),
            new Snippet("if", "One of two arms", "if (${1:condition}) {\n\t$0\n} else {\n}"));

    private static final List<Snippet> IN_PROTOCOLS = List.of(
            new Snippet("message", "A message", "${1:Sender} -> ${2:Receiver}: ${3:label};$0"),
            new Snippet("choice", "One sender picks a branch", """
                    choice {
                    \t${1:Sender} -> ${2:Receiver}: ${3:yes};
                    \t${1:Sender} -> ${2:Receiver}: ${4:no};$0
                    }"""),
            new Snippet("exists", "One receiver takes whichever sender comes first", """
                    exists {
                    \t${1:First} -> ${2:Receiver}: ${3:label};
                    \t${4:Second} -> ${2:Receiver}: ${3:label};$0
                    }"""));

    private static final List<Snippet> IN_PROCESSES = List.of(
            new Snippet("choice", "Receives one of several messages", """
                    choice {
                    \t${1:c}[${2:Sender}] ? ${3:yes};
                    \t${1:c}[${2:Sender}] ? ${4:no};$0
                    }"""),
            new Snippet("exists", "Receives from whichever sender comes first", """
                    exists {
                    \t${1:c}[${2:First}] ? ${3:label};
                    \t${1:c}[${4:Second}] ? ${3:label};$0
                    }"""),
            new Snippet("select", "The first of several sends and receives, or a timeout", """
                    select {
                    \t${1:c}[${2:Sender}] ? ${3:label};$0
                    \ttimeout;
                    }"""),
            new Snippet("either", "The thread picks an arm", "either {\n\t$0\n} or {\n}"),
            new Snippet("par", "A thread for each statement", "par {\n\t$0\n}"));

    private Snippets() {}

    /** Whatever word is being typed at the offset; a template takes its place. */
    public static List<Snippet> at(String text, int offset) {
        Cursor cursor = new Cursor(text, offset);
        if (cursor.isInCommentOrString(offset) || !cursor.statement.isEmpty() || cursor.isInSelect()) {
            return List.of();
        } else if (!cursor.isInBlock()) {
            return DECLARATIONS;
        }
        List<Snippet> own = cursor.isInProcess()
                ? IN_PROCESSES
                : cursor.declaration.get(0).is("protocol") ? IN_PROTOCOLS : List.of();
        return Stream.concat(own.stream(), IN_ANY_BLOCK.stream()).toList();
    }

    /** Where the word at the offset starts, or else the offset. */
    public static int startAt(String text, int offset) {
        return new Cursor(text, offset).wordStart;
    }
}
