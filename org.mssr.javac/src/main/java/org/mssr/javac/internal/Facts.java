package org.mssr.javac.internal;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * All that can be true at one point of a method. It never changes. Where paths join, equal facts become one and keep
 * only the knowledge that they share, so their number grows with the states and not with the paths.
 */
final class Facts implements Iterable<Fact> {
    static final Facts UNREACHED = new Facts();
    static final Facts START = new Facts().put(Fact.REACHED, Knowledge.NONE);

    private static final int MOST = 400;

    private final Map<Fact, Knowledge> all = new LinkedHashMap<>();

    private Facts put(Fact fact, Knowledge knowledge) {
        if (fact != null && knowledge != null) {
            Knowledge earlier = all.get(fact);
            all.put(fact, earlier == null ? knowledge : earlier.shared(knowledge));
        }
        if (all.size() > MOST) {
            throw new TooHard();
        }
        return this;
    }

    boolean isReached() {
        return all.containsKey(Fact.REACHED);
    }

    @Override
    public Iterator<Fact> iterator() {
        return all.keySet().iterator();
    }

    Knowledge knowledgeOf(Fact fact) {
        return all.get(fact);
    }

    List<Fact> in(Object holder) {
        List<Fact> held = new ArrayList<>();
        for (Fact fact : this) {
            if (fact.isIn(holder)) {
                held.add(fact);
            }
        }
        return held;
    }

    Facts or(Facts other) {
        Facts both = new Facts();
        both.all.putAll(all);
        for (Fact fact : other) {
            both.put(fact, other.all.get(fact));
        }
        return both;
    }

    /** With one more, which is on the same paths as {@code source}. */
    Facts plus(Fact fact, Fact source) {
        return or(UNREACHED).put(fact, all.get(source));
    }

    /** A fact that becomes null is left out. */
    Facts map(UnaryOperator<Fact> change) {
        Facts changed = new Facts();
        for (Fact fact : this) {
            changed.put(fact == Fact.REACHED ? fact : change.apply(fact), all.get(fact));
        }
        return changed;
    }

    /** A fact whose knowledge becomes null cannot be here. */
    Facts learn(UnaryOperator<Knowledge> change) {
        Facts changed = new Facts();
        for (Fact fact : this) {
            changed.put(fact, change.apply(all.get(fact)));
        }
        return changed.isReached() ? changed : UNREACHED;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Facts facts && all.equals(facts.all);
    }

    @Override
    public int hashCode() {
        return all.hashCode();
    }
}
