package org.mssr.dsl.internal.expansion;

import java.util.ArrayList;
import java.util.List;
import org.mssr.dsl.internal.counting.Unproved;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.internal.syntax.Structure;
import org.mssr.dsl.internal.values.Member;
import org.mssr.dsl.internal.values.Members;
import org.mssr.dsl.mssr.Block;
import org.mssr.dsl.mssr.For;
import org.mssr.dsl.mssr.If;
import org.mssr.dsl.mssr.Par;
import org.mssr.dsl.mssr.Statement;

/** A branch or a thread, with the values that the statics have in it. */
record Item(Statement statement, Env env) {
    /** The branches or threads that a block lists. */
    static List<Item> listedBy(Block block, Env env, Expander expander) {
        List<Item> items = new ArrayList<>();
        add(block, env, expander, false, items);
        return items;
    }

    /** The counted member that a {@code for} has made this for, inside the list that has {@code outside}. Null if there is none. */
    Member memberSince(Env outside) {
        for (Env link = env; link != outside; link = link.outer()) {
            if (link.value() instanceof Member member) {
                return member;
            }
        }
        return null;
    }

    private static void add(Statement list, Env env, Expander expander, boolean isForMany, List<Item> items) {
        expander.spend(1);
        for (Statement statement : list instanceof Block block ? block.getStatements() : List.of(list)) {
            if (statement instanceof For loop) {
                Object set = expander.expressions.set(loop.getValues(), env);
                if (Structure.listOwner(loop.getBody()) instanceof Par) {
                    expander.sizing.meet(set);
                }
                // Two of a class are enough of a sample only where one member is picked at a time.
                if (isForMany && set instanceof Members members) {
                    throw Unproved.asymmetry(members.size(), Locations.headOf(loop), "this goes over pairs of members");
                }
                boolean hasMany = isForMany
                        || set instanceof Members members && members.indices().size() > 1;
                for (Object value : Members.elementsOf(set)) {
                    add(loop.getBody(), env.with(loop.getVariable(), value), expander, hasMany, items);
                }
            } else if (statement instanceof If test && Structure.isStatic(test.getCondition())) {
                Statement taken =
                        expander.expressions.truth(test.getCondition(), env) ? test.getThen() : test.getOtherwise();
                if (taken != null) {
                    add(taken, env, expander, isForMany, items);
                }
            } else {
                expander.spend(1);
                items.add(new Item(statement, env));
            }
        }
    }
}
