package org.mssr.dsl.tests.theory;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;

/** Random programs with families of roles, written from the grammar and the semantics alone. */
final class RandomFamilies {
    private static final String HEARTBEAT =
            "rec X { beat[A][B] ! on; continue X; } rec Y { beat[B][A] ? on; continue Y; } ";

    private RandomFamilies() {}

    /**
     * A program whose sizes are yet to be given.
     *
     * @param template the text, with {@code $N} and perhaps {@code $K} for the values of the sizes
     * @param least where the sizes start when they are left open
     * @param faultSize 0 if the program is symmetric. Otherwise it is wrong where N has this value, and what was planted
     *     does no harm below. The rest of it may be wrong at any size.
     */
    record Program(String template, int least, int faultSize) {
        List<String> sizes() {
            return template.contains("$K") ? List.of("N", "K") : List.of("N");
        }

        String with(Object n, Object k) {
            return template.replace("$N", n.toString()).replace("$K", k.toString());
        }

        String at(int size) {
            return with(size, size);
        }

        String open() {
            String all = least == 1 ? "*" : least + "..*";
            return with(all, all);
        }
    }

    static Program symmetric(Random random) {
        Dice dice = new Dice(random, true);
        String text = dice.oneIn(5) ? RandomStates.any(dice) : withPlacesForFaults(dice);
        if (dice.oneIn(6)) {
            // Beside two threads that never stop, what would be a deadlock is starvation.
            text = text.replace(PlantedFaults.IN_SYSTEM, "new beat; ").replace(PlantedFaults.IN_PAR, HEARTBEAT);
        }
        return new Program(withSizes(PlantedFaults.none(text)), dice.oneIn(5) ? 2 : 1, 0);
    }

    /** A symmetric program in which a role or a family may vanish. */
    static Program withFailures(Random random) {
        Program program;
        do {
            program = symmetric(random);
        } while (!program.template.contains("roles Hub")
                || !program.template.contains(": P;") && random.nextInt(4) > 0);
        return new Program(Mortality.add(program.template, new Dice(random, true)), program.least, 0);
    }

    static Program nearlySymmetric(Random random) {
        Dice dice = new Dice(random, false);
        int size = dice.between(2, 9);
        String text = PlantedFaults.plant(withPlacesForFaults(dice), size, dice);
        return new Program(withSizes(text), dice.oneIn(5) ? 2 : 1, size);
    }

    private static String withPlacesForFaults(Dice dice) {
        return switch (dice.between(0, 9)) {
            case 0, 1, 2, 3 -> RandomRounds.any(dice);
            case 4, 5, 6 -> RandomPhases.any(dice);
            case 7 -> RandomSharing.delegation(dice);
            default -> dice.oneIn(3) ? RandomSharing.channel(dice) : RandomSharing.locks(dice);
        };
    }

    private static String withSizes(String text) {
        return (text.contains("[Server]") ? "import std.sync.*;\n" : "") + "const N = $N;\n"
                + (text.contains("1..K") ? "const K = $K;\n" : "") + text;
    }

    /** Takes a count and a folder, and writes that many programs of each kind. */
    public static void main(String[] arguments) throws IOException {
        Path symmetric = Files.createDirectories(Path.of(arguments[1], "symmetric"));
        Path nearly = Files.createDirectories(Path.of(arguments[1], "nearly"));
        for (int seed = 0; seed < Integer.parseInt(arguments[0]); seed++) {
            String name = "%03d.mssr".formatted(seed);
            Program planted = nearlySymmetric(scrambled(seed));
            Files.writeString(
                    symmetric.resolve(name), symmetric(scrambled(seed)).open());
            Files.writeString(nearly.resolve(name), "// wrong at N = " + planted.faultSize() + "\n" + planted.open());
        }
    }

    /** Neighbouring seeds would start with the same draws. */
    private static Random scrambled(int seed) {
        return new Random(new Random(seed).nextLong());
    }
}
