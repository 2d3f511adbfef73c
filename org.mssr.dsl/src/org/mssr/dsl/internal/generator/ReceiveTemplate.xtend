package org.mssr.dsl.internal.generator

import java.util.ArrayList
import java.util.List
import org.mssr.dsl.internal.generator.Api.Move
import org.mssr.dsl.internal.generator.Api.StateClass

import static org.mssr.dsl.internal.generator.Descriptions.plain
import static org.mssr.dsl.internal.generator.JavaText.*

/** The methods of a state that receives. */
package class ReceiveTemplate {
    /** A Java method takes at most 255 parameters. */
    static val int MOST_HANDLERS = 250

    val JavaFile file
    val StateClass state
    val MessageTemplate messages
    val extension Waiting waiting

    package new(JavaFile file, StateClass state) {
        this.file = file
        this.state = state
        this.messages = new MessageTemplate(file, state)
        this.waiting = new Waiting(file)
    }

    package def CharSequence members() '''
        «IF state.moves.size == 1»
            «single(state.moves.head)»
        «ENDIF»
        «IF state.sealedName !== null»
            «anyMessage»
            «IF state.sample.isRace»
                «orEnd»
            «ENDIF»
            «IF state.moves.size <= MOST_HANDLERS»
                «withHandlers»
            «ENDIF»
        «ENDIF»
        «IF state.holder == state.path»
            «messages.declarations»
        «ENDIF»
    '''

    private def CharSequence single(Move move) '''
        «val String result = if (move.record === null) file.type(move.target) else file.message(state, move.record)»
        «FOR timed : #[false, true]»

            «comment(timed, Descriptions.received(move, "Waits for"))»
            public «result» receive«move.name»«parameters(timed, #[])» «failures(timed)» {
                «turnType» turn = turn().receive(«argument(timed)»);
                return «messages.value(move)»;
            }
        «ENDFOR»
    '''

    private def CharSequence anyMessage() '''
        «FOR timed : #[false, true]»

            «comment(timed, plain("Waits for one of the messages. From Java 21 on, a `switch` can take it apart."))»
            public «sealedType» receive«parameters(timed, #[])» «failures(timed)» {
                return read(turn().receive(«argument(timed)»));
            }
        «ENDFOR»

        private static «sealedType» read(«turnType» turn) {
            return «messages.selection[messages.value(it)]»;
        }
    '''

    private def CharSequence orEnd() '''
        «val String optional = file.use("java.util.Optional")»
        «FOR timed : #[false, true]»

            «comment(timed, plain("Waits for one of the messages. Empty once all who could send one have left."))»
            public «optional»<«sealedType»> receiveOrEnd«parameters(timed, #[])» «failures(timed)» {
                try {
                    return «optional».of(receive(«argument(timed)»));
                } catch («file.runtime("DomainLeftException")» left) {
                    return «optional».empty();
                }
            }
        «ENDFOR»
    '''

    private def CharSequence withHandlers() '''
        «val String result = file.variable("R")»
        «val String thrown = file.variable("X")»
        «val String bound = thrown + " extends " + file.lang("Exception")»
        «val String handlerNames = state.moves.map[", on" + name].join»
        «FOR timed : #[false, true]»

            «comment(timed, plain("Waits for a message and runs its handler. If that throws, the role is closed."))»
            public <«result», «bound»> «result» receive«parameters(timed, handlers(result, thrown))»
                    «failures(timed)», «thrown» {
                return dispatch(turn().receive(«argument(timed)»)«handlerNames»);
            }
        «ENDFOR»
        «IF state.canServe»

            «plain("Handles message after message, until all who could send one have left. Each handler brings the"
                + " role back to this state.")»
            public <«bound»> void serve«parenthesised(handlers(file.type(state), thrown))»
                    «failures(false)», «thrown» {
                «file.type(state)» state = this;
                while (true) {
                    «turnType» turn;
                    try {
                        turn = state.turn().receive();
                    } catch («file.runtime("DomainLeftException")» left) {
                        return;
                    }
                    state = dispatch(turn«handlerNames»);
                }
            }
        «ENDIF»

        private static <«result», «bound»> «result» dispatch«parenthesised(withTurn(handlers(result, thrown)))»
                «failures(false)», «thrown» {
            return «messages.selection['''turn.run(on«name», «messages.value(it)»)''']»;
        }
    '''

    private def List<String> handlers(String result, String thrown) {
        state.moves.map['''«file.runtime("Handler")»<«file.message(state, record)», «result», «thrown»> on«name»''']
    }

    private def List<String> withTurn(List<String> parameters) {
        val List<String> all = new ArrayList<String>(parameters)
        all.add(0, turnType + " turn")
        all
    }

    private def String sealedType() {
        file.message(state, state.sealedName)
    }
}
