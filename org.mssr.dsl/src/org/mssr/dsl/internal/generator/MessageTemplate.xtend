package org.mssr.dsl.internal.generator

import java.util.List
import org.mssr.dsl.internal.generator.Api.Move
import org.mssr.dsl.internal.generator.Api.StateClass
import org.mssr.dsl.internal.protocol.Sort

import static org.mssr.dsl.internal.generator.JavaText.*

/** The records of the messages that one state receives, and the code that makes them. */
package class MessageTemplate {
    val JavaFile file
    val StateClass state

    package new(JavaFile file, StateClass state) {
        this.file = file
        this.state = state
    }

    package def CharSequence declarations() '''
        «IF state.sealedName !== null»

            «Descriptions.plain("What `" + state.path.join(".") + "` can receive.")»
            public sealed interface «state.sealedName» {}
        «ENDIF»
        «FOR move : state.moves.filter[record !== null]»

            «Descriptions.record(move)»
            «IF move.partRecord !== null»
                «whole(move)»
            «ELSEIF state.sealedName !== null && state.moves.size == 1»
                «only(move)»
            «ELSE»
                «header(move)» {}
            «ENDIF»
        «ENDFOR»
    '''

    private def String header(Move move) {
        "public record " + move.record + parenthesised(components(move)) + supertype
    }

    /** A second method with one lambda would be ambiguous, so the only message takes its own handler by name. */
    private def CharSequence only(Move move) '''
        «val String result = file.variable("R")»
        «val String thrown = file.variable("X")»
        «header(move)» {
            «Descriptions.plain("Runs the handler, so that this message can be handled by name like one of several.")»
            public <«result», «thrown» extends «file.lang("Exception")»> «result» «move.handler»(
                    «file.runtime("Handler")»<«move.record», «result», «thrown»> handler)
                    throws «file.lang("InterruptedException")», «thrown» {
                return handler.handle(this);
            }
        }
    '''

    private def CharSequence whole(Move move) '''
        «val String test = file.use("java.util.function.Predicate") + "<" + move.partRecord + "> test"»
        «header(move)» {
            /** Whether each member's message passes the test. */
            public boolean all(«test») {
                return messages.stream().allMatch(test);
            }

            /** Whether some member's message passes the test. */
            public boolean any(«test») {
                return messages.stream().anyMatch(test);
            }
        }

        «Descriptions.plain("The `" + move.message.label + "` of the " + move.message.peer + " with this index.")»
        public record «move.partRecord»«parenthesised((#["int index"] + fields(move)).toList)» {}
    '''

    private def String supertype() {
        if (state.sealedName === null) "" else " implements " + state.sealedName
    }

    private def List<String> fields(Move move) {
        move.fields.map[file.type(sort) + " " + name]
    }

    /** For a message from a set, the branch whose parts its record lists. Null if there is none. */
    private def Move listed(Move move) {
        if (move.isGone) state.moves.findFirst[partRecord !== null && message.peer == move.message.peer] else move
    }

    private def List<String> components(Move move) {
        val List<String> components = newArrayList
        if (move.hasIndex) {
            components += "int index"
        }
        if (!move.message.isSet) {
            components += fields(move)
        } else {
            if (move.isGone) {
                components += file.indexSet + " indices"
            }
            if (listed(move) !== null) {
                components += file.use("java.util.List") + "<" + listed(move).partRecord + "> messages"
            }
        }
        components += file.type(move.target) + " next"
        components
    }

    /** An expression for what the user gets, from a variable named `turn`. */
    package def String value(Move move) {
        val String next = file.make(move.target, "turn")
        if (move.record === null) {
            return next
        }
        val List<String> arguments = newArrayList
        if (move.hasIndex) {
            arguments += "turn.senderIndex()"
        }
        if (!move.message.isSet) {
            arguments += payloads(move, "turn")
        } else {
            if (move.isGone) {
                arguments += "turn.missing()"
            }
            if (listed(move) !== null) {
                val String part = (#["part.senderIndex()"] + payloads(listed(move), "part")).join(", ")
                val String record = file.message(state, listed(move).partRecord)
                arguments += '''turn.parts().stream().map(part -> new «record»(«part»)).toList()'''
            }
        }
        arguments += next
        '''new «file.message(state, move.record)»«parenthesised(arguments)»'''
    }

    private def List<String> payloads(Move move, String turn) {
        move.fields.indexed.map [
            val String payload = turn + if (move.isOneInt) ".intPayload()" else ".payload(" + key + ")"
            val Sort sort = value.sort
            if (sort instanceof Sort.Channel) file.make(file.startOf(sort), payload) else payload
        ].toList
    }

    /** A switch expression that picks the branch that `turn` has received. */
    package def CharSequence selection((Move)=>String branch) '''
        switch (turn.message()) {
            «FOR alike : state.moves.groupBy[key].entrySet»
                «IF alike.value.head.message.index === null»
                    case «literal(alike.key)» -> «branch.apply(alike.value.head)»;
                «ELSE»
                    case «literal(alike.key)» -> switch (turn.senderIndex()) {
                        «FOR move : alike.value»
                            case «move.message.index» -> «branch.apply(move)»;
                        «ENDFOR»
                        «impossible»
                    };
                «ENDIF»
            «ENDFOR»
            «impossible»
        }'''

    private def String impossible() '''default -> throw new «file.lang("IllegalStateException")»(turn.message());'''
}
