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
            public record «move.record»«parenthesised(components(move))»«supertype» {}
        «ENDFOR»
    '''

    private def String supertype() {
        if (state.sealedName === null) "" else " implements " + state.sealedName
    }

    private def List<String> components(Move move) {
        val List<String> components = newArrayList
        if (move.hasIndex) {
            components += "int index"
        }
        components += move.fields.map[file.type(sort) + " " + name]
        components += file.type(move.target) + " next"
        components
    }

    /** An expression for what the user gets, from a variable named `turn`. */
    package def String value(Move move) {
        val String next = '''new «file.type(move.target)»(turn)'''
        if (move.record === null) {
            return next
        }
        val List<String> arguments = newArrayList
        if (move.hasIndex) {
            arguments += "turn.senderIndex()"
        }
        move.fields.forEach [ field, position |
            val String payload = '''turn.payload(«position»)'''
            arguments += if (field.sort instanceof Sort.Channel) '''new «file.type(field.sort)»(«payload»)''' else payload
        ]
        arguments += next
        '''new «file.message(state, move.record)»«parenthesised(arguments)»'''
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
