package org.mssr.dsl.internal.generator

import java.util.List
import org.mssr.dsl.internal.generator.Api.Move
import org.mssr.dsl.internal.generator.Api.RoleClass
import org.mssr.dsl.internal.generator.Api.StateClass
import org.mssr.dsl.internal.protocol.RoleId
import org.mssr.dsl.internal.protocol.Sort

import static org.mssr.dsl.internal.generator.Descriptions.plain
import static org.mssr.dsl.internal.generator.JavaText.*

/** The class of a role, a family or a local type, with a nested class for each state. */
package class RoleTemplate {
    val JavaFile file
    val RoleClass role
    val UnionTemplate unions
    val FlushTemplate flushes
    val extension Waiting waiting

    package new(JavaFile file, RoleClass role) {
        this.file = file
        this.role = role
        this.flushes = new FlushTemplate(file, role)
        this.unions = new UnionTemplate(file, role, flushes)
        this.waiting = new Waiting(file)
    }

    /** `fitting` holds the states of protocols that a local type can stand for. */
    package def CharSequence declaration(List<StateClass> fitting) '''
        «Descriptions.role(file.api, role)»
        public final class «role.name» {
            private «role.name»() {}
            «IF file.api.type.isLocal»
                «conversions(role.start(RoleId.SELF), fitting)»
            «ENDIF»
            «FOR state : role.states»

                «stateClass(state)»
            «ENDFOR»
            «FOR union : role.unions»

                «unions.declaration(union)»
            «ENDFOR»
        }
    '''

    private def CharSequence conversions(StateClass start, List<StateClass> fitting) '''
        «FOR other : fitting»

            «plain("The rest of that role's conversation as this type, for instance to send it.")»
            public static «file.type(start)» from(«file.type(other)» endpoint) {
                return adopt(endpoint);
            }
        «ENDFOR»

        «plain("Any endpoint as this type. Throws `IllegalArgumentException` if the rest of its conversation does not fit.")»
        public static «file.type(start)» adopt(«file.runtime("Endpoint")» endpoint) {
            return «file.type(start)».adopt(endpoint);
        }
    '''

    private def CharSequence stateClass(StateClass state) '''
        «val boolean isStart = role.starts.containsValue(state)»
        «Descriptions.state(state, file.api.queues(role))»
        public static final class «state.name» extends «file.runtime("Endpoint")»«unions.supertypes(state)» {
            «mark(state)»

            «IF isStart»
                /** For generated code. */
            «ENDIF»
            «IF isStart»public «ENDIF»«state.name»(«turnType» turn) {
                super(turn);
            }
            «IF isStart && file.api.type.isLocal»

                private static «file.type(state)» adopt(«file.runtime("Endpoint")» endpoint) {
                    return new «file.type(state)»(turnOf(endpoint).as(
                            «TableWriter.arguments(file.api)»));
                }
            «ENDIF»
            «IF role.isFamily»

                «plain("Which `" + role.role + "` this is.")»
                public int index() {
                    return turn().index();
                }
            «ENDIF»
            «getters(state)»
            «IF state.receives»
                «new ReceiveTemplate(file, state).members»
            «ELSE»
                «FOR move : state.moves»
                    «send(move, state.isInvitation)»
                «ENDFOR»
                «recipients(state)»
            «ENDIF»
            «flushes.definitions(role.unions.exists[options.contains(state)])»
            «unions.step(state)»
        }
    '''

    private def String mark(StateClass state) {
        val boolean mayStop = state.isInvitation || file.api.type.unreliable.contains(role.role)
        val String duty = if (state.moves.empty) "ended" else if (mayStop) "may-stop" else "must-act"
        file.mark(duty + " " + (if (file.api.type.isLocal) file.api.type.name else role.role))
    }

    private def CharSequence getters(StateClass state) '''
        «FOR getter : state.getters.entrySet»
            «val boolean isIndex = state.shape.statics.get(getter.key)»

            «plain((if (isIndex) "The index `" else "A copy of the set `") + getter.key
                + "` in this state, which must not have been used.")»
            public «IF isIndex»int«ELSE»«file.indexSet»«ENDIF» «getter.value»() {
                return turn().indices(«literal(getter.key)»)«IF isIndex».first()«ENDIF»;
            }
        «ENDFOR»
    '''

    /** Where the protocol picks the members of a counted family that are sent to, the user may need to know which. */
    private def CharSequence recipients(StateClass state) '''
        «val Move first = state.moves.head»
        «IF state.moves.size == 1 && first.message.isSet && file.api.isCounted(first.message.peer)»

            «plain("The index of each " + first.message.peer + " that has yet to get `" + first.message.label + "`.")»
            public «file.indexSet» recipients() {
                return turn().recipients(«literal(first.key)»);
            }
        «ELSEIF state.moves.size == 1 && !first.hasIndex && file.api.isCounted(first.message.peer)»

            «plain("The index of the " + first.message.peer + " that gets `" + first.message.label + "`.")»
            public int recipient() {
                return turn().recipients(«literal(first.key)»).first();
            }
        «ENDIF»
    '''

    private def CharSequence send(Move move, boolean isInvitation) '''
        «FOR timed : #[false, true]»

            «comment(timed, move.message.isSet, Descriptions.send(move, isInvitation, file.api.isBuffered))»
            public «file.type(move.target)» send«move.name»«parameters(timed, sendParameters(move))» «failures(timed)» {
                return «file.make(move.target, sendCall(move, timed))»;
            }
        «ENDFOR»
    '''

    private def List<String> sendParameters(Move move) {
        val List<String> parameters = newArrayList
        if (move.hasIndex) {
            parameters.add("int index")
        }
        parameters.addAll(move.fields.map[file.type(sort) + " " + parameter(move, name)])
        parameters
    }

    private def String parameter(Move move, String field) {
        JavaNames.beside(field, turnType, file.type(move.target))
    }

    private def String delegated(Sort.Channel sort, String name) {
        '''turnOf(«IF file.startOf(sort).shape === null»(«file.runtime("Endpoint")») «ENDIF»«name»)'''
    }

    private def String sendCall(Move move, boolean timed) {
        (if (isUnboxed(move, timed)) "turn().sendInt" else "turn().send") + parenthesised(sendArguments(move, timed))
    }

    private def boolean isUnboxed(Move move, boolean timed) {
        move.isOneInt && !timed
    }

    private def List<String> sendArguments(Move move, boolean timed) {
        val String index = if (move.hasIndex) "index" else move.message.index?.toString ?: turnType + ".ONLY"
        val String values = move.fields.map [
            if (sort instanceof Sort.Channel) delegated(sort as Sort.Channel, parameter(move, name)) else parameter(move, name)
        ].join(", ")
        val String payload = if (isUnboxed(move, timed)) values else '''new «file.lang("Object")»[] {«values»}'''
        #[literal(move.key), index, payload, argument(timed)].filter[!empty].toList
    }
}
