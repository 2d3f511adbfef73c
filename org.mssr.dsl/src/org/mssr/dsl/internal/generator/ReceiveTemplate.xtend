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
            «IF state.shape.isRace && !hasSet»
                «orEnd»
            «ENDIF»
            «IF hasPositions»
                «withHandlers»
            «ENDIF»
            «IF hasNames»
                «new HandlersTemplate(file, state, hasPositions).members»
            «ENDIF»
        «ENDIF»
        «IF state.holder == state.path»
            «messages.declarations»
        «ENDIF»
    '''

    private def boolean hasSet() {
        state.moves.exists[message.isSet]
    }

    private def boolean hasNames() {
        state.handlersName !== null
    }

    /** Counted views give handlers a position only where they cannot be given by name. */
    private def boolean hasPositions() {
        state.moves.size <= MOST_HANDLERS && (file.api.plain !== null || !hasNames)
    }

    private def CharSequence single(Move move) '''
        «val String result = if (move.record === null) file.type(move.target) else file.message(state, move.record)»
        «FOR timed : #[false, true]»

            «comment(timed, hasSet, Descriptions.received(move, "Waits for"))»
            public «result» receive«move.name»«parameters(timed, #[])» «failures(timed)» {
                «turnType» turn = turn().receive(«argument(timed)»);
                return «messages.value(move)»;
            }
        «ENDFOR»
    '''

    private def CharSequence anyMessage() '''
        «FOR timed : #[false, true]»

            «comment(timed, hasSet, plain("Waits for one of the messages. From Java 21 on, a `switch` can take it apart."))»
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

            «Descriptions.serve»
            public <«bound»> void serve«parenthesised(handlers(file.type(state), thrown))»
                    «failures(false)», «thrown» {
                turn().<«thrown»>serve(turn -> turnOrNull(dispatch(turn«handlerNames»)));
            }
        «ENDIF»
        «IF state.commutes && !hasNames»

            «Descriptions.serveConcurrently(false)»
            «val String executor = file.use("java.util.concurrent.Executor") + " executor"»
            public <«bound»> void serve«parenthesised(after(executor, handlers(file.type(state), thrown)))»
                    «failures(false)» {
                turn().serve(executor, turn -> turnOrNull(dispatch(turn«handlerNames»)));
            }
        «ENDIF»

        private static <«result», «bound»> «result» dispatch«parenthesised(after(turnType + " turn", handlers(result, thrown)))»
                «failures(false)», «thrown» {
            return «messages.selection['''turn.run(on«name», «messages.value(it)»)''']»;
        }
    '''

    private def List<String> handlers(String result, String thrown) {
        state.moves.map['''«file.runtime("Handler")»<«file.message(state, record)», «result», «thrown»> on«name»''']
    }

    private def List<String> after(String first, List<String> parameters) {
        val List<String> all = new ArrayList<String>(parameters)
        all.add(0, first)
        all
    }

    private def String sealedType() {
        file.message(state, state.sealedName)
    }
}
