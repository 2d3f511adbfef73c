package org.mssr.dsl.internal.generator

import java.util.List
import org.mssr.dsl.internal.generator.Api.Move
import org.mssr.dsl.internal.generator.Api.StateClass

import static org.mssr.dsl.internal.generator.Descriptions.plain
import static org.mssr.dsl.internal.generator.JavaText.*

/**
 * The methods that take a state's handlers by name. Each branch has a type parameter, which is `Unhandled` until its
 * handler is given, and then what that throws. So the order is free, and a missing handler does not compile.
 */
package class HandlersTemplate {
    val JavaFile file
    val StateClass state
    val MessageTemplate messages
    val extension Waiting waiting

    /** Whether a method with one parameter for each handler stands beside these. */
    val boolean hasRivals

    package new(JavaFile file, StateClass state, boolean hasRivals) {
        this.file = file
        this.state = state
        this.hasRivals = hasRivals
        this.messages = new MessageTemplate(file, state)
        this.waiting = new Waiting(file)
    }

    package def CharSequence members() '''
        «val String result = file.variable("R")»
        «val List<String> bounds = thrown.map[it + " extends " + file.lang("Exception")]»
        «FOR timed : #[false, true]»

            «comment(timed, state.moves.exists[message.isSet], plain(
                "Waits for a message and runs the handler that has its name. If that throws, the role is closed."))»
            public <«result», «bounds.join(", ")»> «result» receive«parameters(timed, #[parameter(result, thrown)])»
                    «failures(timed)», «thrown.join(", ")» {
                «collect(result)»
                return dispatch(turn().receive(«argument(timed)»), branches);
            }
        «ENDFOR»
        «IF state.canServe»

            «Descriptions.serve»
            public <«bounds.join(", ")»> void serve«parenthesised(#[parameter(file.type(state), thrown)])»
                    «failures(false)», «thrown.join(", ")» {
                «collect(file.type(state))»
                turn().serve(turn -> turnOrNull(dispatch(turn, branches)));
            }
        «ENDIF»
        «IF state.commutes»

            «Descriptions.serveConcurrently(hasTieBreaker)»
            public void serve«parenthesised(concurrentParameters)»
                    «failures(false)» {
                «collect(file.type(state))»
                turn().serve(executor, turn -> turnOrNull(dispatch(turn, branches)));
            }
        «ENDIF»

        private static <«result»> «result» dispatch(«turnType» turn, «branches»<«result»> branches) «failures(false)» {
            return «messages.selection['''branches.run(turn, «state.moves.indexOf(it)», «messages.value(it)»)''']»;
        }

        «handlersClass(result)»
    '''

    private def CharSequence handlersClass(String result) '''
        «val String failure = file.variable("X")»
        «plain("Collects a handler for each message, in any order.")»
        public static final class «state.handlersName»<«result», «thrown.join(", ")»> {
            private final «branches»<«result»> branches;

            private «state.handlersName»(«branches»<«result»> branches) {
                this.branches = branches;
            }
            «FOR move : state.moves»

                «Descriptions.received(move, "Handles")»
                «val String next = type(result, state.moves.map[if (it === move) failure else thrownBy])»
                public <«failure» extends «file.lang("Exception")»> «next» «move.handler»(
                        «file.runtime("Handler")»<«file.message(state, move.record)», «result», «failure»> handler) {
                    return new «state.handlersName»<>(branches.with(«state.moves.indexOf(move)», handler));
                }
            «ENDFOR»
        }
    '''

    /** An `Executor` can be a lambda, so without a variable arity a call with two handlers would be ambiguous. */
    private def boolean hasTieBreaker() {
        hasRivals && state.moves.size == 2
    }

    private def List<String> concurrentParameters() {
        val List<String> parameters = newArrayList(
            file.use("java.util.concurrent.Executor") + " executor",
            parameter(file.type(state), state.moves.map["? extends " + file.lang("Exception")]))
        if (hasTieBreaker) {
            parameters.add(file.lang("Void") + "... none")
        }
        parameters
    }

    private def String parameter(String result, List<String> failures) {
        val String empty = type(result, state.moves.map[file.runtime("Unhandled")])
        '''«file.use("java.util.function.Function")»<«empty», «type(result, failures)»> handlers'''
    }

    private def String collect(String result) {
        val String empty = '''new «state.handlersName»<>(new «branches»<>(«state.moves.size»))'''
        '''«branches»<«result»> branches = handlers.apply(«empty»).branches;'''
    }

    private def String type(String result, List<String> failures) {
        '''«state.handlersName»<«result», «failures.join(", ")»>'''
    }

    private def List<String> thrown() {
        state.moves.map[thrownBy]
    }

    private def String thrownBy(Move move) {
        file.variable("On" + move.name)
    }

    private def String branches() {
        file.runtime("spi.Branches")
    }
}
