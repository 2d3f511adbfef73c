package org.mssr.dsl.tests.theory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.generator.GeneratedType;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.View;
import org.mssr.dsl.tests.support.Programs;
import org.mssr.runtime.internal.Compatibility;
import org.mssr.runtime.internal.ProtocolTable;
import org.mssr.runtime.internal.Version;

/** Roles that are called safe in another version of a protocol do no harm in any run of it. */
class EvolutionPropertiesTest {
    private static final int PROGRAMS = Integer.getInteger("mssr.programs", 30);
    private static final int EDITS = 6;
    private static final int LONGEST = 600;
    private static final Map<String, String> LIMITS =
            Map.of("mssr.limit.counting", "20000", "mssr.limit.expansion", "2000", "mssr.limit.projection", "100000");
    private static final Pattern MESSAGE =
            Pattern.compile("(\\w+(?:\\[[^]]*])? -> \\w+(?:\\[[^]]*])?: )(\\w+)(\\([^)]*\\))?(;| \\{)");

    private final Random random = new Random(Long.getLong("mssr.seed", Long.parseLong(Seeds.FIXED)));
    private final Dice dice = new Dice(random, false);
    private final Map<String, Map<RoleId, View>> viewsByText = new HashMap<>();
    private int mixedRuns;
    private int refusals;

    @BeforeEach
    void checkBriefly() {
        LIMITS.forEach(System::setProperty);
    }

    @AfterEach
    void checkAsUsual() {
        LIMITS.keySet().forEach(System::clearProperty);
    }

    @Test
    void plainProtocols() {
        for (int number = 0; number < 2 * PROGRAMS; number++) {
            String text = RandomProtocols.accepted(random, "P", dice.between(2, 4), true, true, dice.oneIn(3));
            compareWithEdits(new RandomFamilies.Program(text, 3, 0));
        }
        assertThat(List.of(mixedRuns, refusals)).allMatch(count -> count > PROGRAMS);
    }

    @Test
    void protocolsOfAnySize() {
        for (int number = 0; number < PROGRAMS; number++) {
            compareWithEdits(family());
        }
        assertThat(List.of(mixedRuns, refusals)).allMatch(count -> count > PROGRAMS / 2);
    }

    @Test
    void aDamagedTableIsRefusedOrCompared() {
        int compared = 0;
        for (int number = 0; number < PROGRAMS / 2; number++) {
            String table = tableOf(family()).orElseThrow();
            Version whole = Version.ofPeer("whole", table);
            List<MatchResult> words =
                    Pattern.compile("-?\\w+|\n").matcher(table).results().toList();
            for (int damage = 0; damage < 100; damage++) {
                MatchResult word = dice.pick(words);
                String wrong = dice.oneIn(2) ? dice.pick(words).group() : dice.pick("", "-1", "1", "2", "2147483647");
                Version damaged;
                try {
                    damaged = Version.ofPeer("damaged", replaced(table, word.start(), word.end(), wrong));
                } catch (IllegalArgumentException refused) {
                    assertThat(refused).hasMessageStartingWith("damaged is malformed");
                    continue;
                }
                for (ProtocolTable.Role role : whole.table().roles()) {
                    Compatibility.ofPeers(role.name, whole, role.name, damaged)
                            .ifPresent(found -> assertThat(found.toString()).contains("damaged"));
                }
                compared++;
            }
        }
        assertThat(compared).isGreaterThan(PROGRAMS);
    }

    /** A short one that is well formed, without its processes, which an edit would break. */
    private RandomFamilies.Program family() {
        while (true) {
            RandomFamilies.Program whole =
                    dice.oneIn(3) ? RandomFamilies.withFailures(random) : RandomFamilies.symmetric(random);
            String text = whole.template();
            int start = text.indexOf("protocol ");
            int end = start < 0 ? 0 : endOfBlock(text, text.indexOf('{', start));
            RandomFamilies.Program program = new RandomFamilies.Program(text.substring(0, end), whole.least(), 0);
            if (end > 0 && end < LONGEST && tableOf(program).isPresent()) {
                return program;
            }
        }
    }

    private void compareWithEdits(RandomFamilies.Program one) {
        Optional<Version> first = versionOf(one);
        if (first.isEmpty()) {
            return;
        }
        for (ProtocolTable.Role role : first.get().table().roles()) {
            assertThat(Compatibility.of(role.name, first.get(), first.get()))
                    .as(one.open())
                    .isEmpty();
        }
        for (int edit = 0; edit < EDITS; edit++) {
            RandomFamilies.Program two = new RandomFamilies.Program(edited(one.template()), one.least(), 0);
            if (!two.equals(one)) {
                versionOf(two).ifPresent(second -> {
                    mix(one, first.get(), two, second);
                    mix(two, second, one, first.get());
                });
            }
        }
    }

    /** Runs the other version with some of its roles replaced by those that are called safe. */
    private void mix(RandomFamilies.Program old, Version built, RandomFamilies.Program now, Version other) {
        List<String> safe = built.table().roles().stream()
                .map(role -> role.name)
                .filter(role -> Compatibility.of(role, built, other).isEmpty())
                .toList();
        refusals += built.table().roles().size() - safe.size();
        for (int size = old.least(); size <= 3 && !safe.isEmpty(); size++) {
            Map<RoleId, View> views = new LinkedHashMap<>(viewsOf(now.at(size)));
            if (MixedRun.fault(views).isPresent()) {
                continue;
            }
            for (Map.Entry<RoleId, View> view : viewsOf(old.at(size)).entrySet()) {
                RoleId role = view.getKey();
                if (safe.contains(role.name()) || safe.contains(role.toString())) {
                    views.put(role, view.getValue());
                    mixedRuns++;
                    assertThat(MixedRun.fault(views).filter(fault -> !fault.equals("too many states")))
                            .as("%s of%n%s%nin%n%s", role, old.at(size), now.at(size))
                            .isEmpty();
                }
            }
        }
    }

    private String edited(String text) {
        List<MatchResult> messages = MESSAGE.matcher(text).results().toList();
        if (messages.isEmpty()) {
            return text;
        }
        MatchResult one = dice.pick(messages);
        int end = one.group(4).equals(";") ? one.end() : endOfBlock(text, one.end() - 1);
        String whole = text.substring(one.start(), end);
        UnaryOperator<String> instead = wanted -> replaced(text, one.start(), end, wanted);
        String sibling = dice.pick(messages).group(2);
        return switch (dice.between(0, 11)) {
            case 0, 1 -> instead.apply("");
            case 2 -> instead.apply(whole + " " + one.group(1) + "extra;");
            case 3 -> instead.apply(dice.pick("choice", "exists") + " { " + one.group(1) + "extra; " + whole + " }");
            case 4 -> instead.apply(whole + " " + dice.pick(messages).group(1) + sibling + ";");
            case 5 -> instead.apply(one.group(1) + one.group(2) + "(bool)" + text.substring(one.start(4), end));
            case 6 ->
                text.contains("unreliable ") ? text.replaceFirst("unreliable ", "") : instead.apply(whole + whole);
            case 7 -> text.replaceFirst("choice", "exists");
            case 8, 9, 10 -> instead.apply("exists { " + rivalOf(one, messages) + "; " + whole + " }");
            default -> replaced(text, one.start(2), one.end(2), sibling);
        };
    }

    /** A message of the protocol to the same receiver, which a race here may take too early. */
    private String rivalOf(MatchResult one, List<MatchResult> messages) {
        String receiver = one.group(1).substring(one.group(1).indexOf("->"));
        MatchResult rival = dice.pick(messages.stream()
                .filter(other -> other.group(1).endsWith(receiver))
                .toList());
        return rival.group().substring(0, rival.start(4) - rival.start());
    }

    private static String replaced(String text, int start, int end, String with) {
        return text.substring(0, start) + with + text.substring(end);
    }

    private static int endOfBlock(String text, int open) {
        int at = open + 1;
        for (int depth = 1; depth > 0; at++) {
            depth += text.charAt(at) == '{' ? 1 : text.charAt(at) == '}' ? -1 : 0;
        }
        return at;
    }

    private static Optional<String> tableOf(RandomFamilies.Program program) {
        // A fixed size finds most errors sooner.
        if (program.template().contains("$N")
                && Programs.typeCheck(program.at(3)).hasErrors()) {
            return Optional.empty();
        }
        FileAnalysis file = Programs.typeCheck(program.open());
        return file.protocols().stream()
                .filter(type ->
                        file.canGenerate() && (type.needsCounting() ? type.counted() : type.projection()).isPresent())
                .findFirst()
                .map(type -> new GeneratedType(type).table());
    }

    private static Optional<Version> versionOf(RandomFamilies.Program program) {
        return tableOf(program).map(table -> new Version("a version", ProtocolTable.parse(table)));
    }

    private Map<RoleId, View> viewsOf(String text) {
        return viewsByText.computeIfAbsent(
                text,
                key -> Programs.typeCheck(text)
                        .protocols()
                        .get(0)
                        .projection()
                        .orElseThrow()
                        .views());
    }
}
