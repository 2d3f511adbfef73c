package org.mssr.dsl.tests.theory;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mssr.dsl.tests.support.Programs;

/** Random protocols whose branches are near copies of each other. Far more of these rely on a rendezvous than others do. */
final class RandomTwins {
    private static final String MEMBER = "M[i]";

    private final Dice dice;
    private final List<String> roles;
    private final String unreliable;

    private RandomTwins(Dice dice, List<String> roles, boolean hasFailures) {
        this.dice = dice;
        this.roles = roles;
        this.unreliable = hasFailures ? dice.pick(roles) : "";
    }

    /** One that is well formed. With a family, its size is {@code N}, which the text declares as 3. */
    static String accepted(Random random, boolean hasFamily, boolean hasFailures) {
        Dice dice = new Dice(random, false);
        String text;
        do {
            List<String> roles =
                    List.of("A", "B", hasFamily ? MEMBER : "C", "D").subList(0, dice.between(3, 4));
            text = new RandomTwins(dice, roles, hasFailures).protocol();
        } while (Programs.typeCheck(text).hasErrors());
        return text;
    }

    private String protocol() {
        String declared = roles.stream()
                .map(role -> (role.equals(unreliable) ? "unreliable " : "") + role.replace("[i]", "[1..N]"))
                .collect(Collectors.joining(", "));
        boolean loops = dice.oneIn(3);
        List<String> body =
                Stream.generate(this::statement).limit(dice.between(1, 4)).toList();
        boolean isRace = dice.oneIn(2);
        String fixed = dice.pick("A", "B");
        String usual = other(fixed);
        StringBuilder branches = new StringBuilder();
        for (String label : List.of("x", "y", "z").subList(0, dice.between(2, 3))) {
            String varied = dice.oneIn(isRace ? 2 : 4) ? other(fixed) : usual;
            String sender = isRace ? varied : fixed;
            String head = sender + " -> " + (isRace ? fixed : varied) + ": ";
            String branch = head + (sender.equals(unreliable) && label.equals("y") ? "gone" : label) + " { "
                    + String.join("", changed(body)) + (loops && !dice.oneIn(5) ? "continue L; " : "") + "} ";
            branches.append(
                    branch.contains(MEMBER) && head.contains(MEMBER)
                            ? "for (i in 1..N) { " + branch + "} "
                            : branch.replace("[i]", "[1..N]"));
        }
        String choice = (isRace ? "exists { " : "choice { ") + branches + "} ";
        return "const N = 3; protocol P { roles " + declared + "; " + (loops ? "rec L { " + choice + "} " : choice)
                + "}";
    }

    private List<String> changed(List<String> body) {
        List<String> copy = new ArrayList<>(body);
        for (int changes = dice.between(0, 3); changes > 0; changes--) {
            String moved =
                    copy.isEmpty() || dice.oneIn(2) ? statement() : copy.remove(dice.between(0, copy.size() - 1));
            if (!dice.oneIn(4)) {
                copy.add(dice.between(0, copy.size()), moved);
            }
        }
        return copy;
    }

    private String statement() {
        String sender = dice.pick(roles);
        String head = sender + " -> " + other(sender) + ": ";
        String message = head + dice.pick("a", "b", "x") + "; ";
        if (dice.oneIn(8)) {
            return "exists { " + message + "} ";
        }
        return sender.equals(unreliable) ? "choice { " + message + head + "gone; } " : message;
    }

    private String other(String role) {
        return dice.pick(roles.stream().filter(one -> !one.equals(role)).toList());
    }
}
