package org.mssr.dsl.internal.generator

import java.util.List
import org.mssr.dsl.internal.generator.Api.Loop
import org.mssr.dsl.internal.generator.Api.RoleClass
import org.mssr.dsl.internal.generator.Api.StateClass

import static org.mssr.dsl.internal.generator.Descriptions.plain
import static org.mssr.dsl.internal.generator.JavaText.*

/** The sealed types that stand where the next state depends on a set, with their loops. */
package class UnionTemplate {
    val JavaFile file
    val RoleClass role
    val FlushTemplate flushes
    val extension Waiting waiting

    package new(JavaFile file, RoleClass role, FlushTemplate flushes) {
        this.file = file
        this.flushes = flushes
        this.role = role
        this.waiting = new Waiting(file)
    }

    package def CharSequence declaration(StateClass union) '''
        «val List<String> larger = role.unions.filter[it !== union && options.containsAll(union.options)].map[file.type(it)].toList»
        «plain("The role is in " + union.options.map["`" + name + "`"].join(" or ") + ". Which one is known only at run time.")»
        public sealed interface «union.name» extends «(larger + #[file.lang("AutoCloseable")]).join(", ")» {
            /** For generated code. */
            static «file.type(union)» of(«turnType» turn) {
                return switch (turn.state()) {
                    «FOR option : union.options»
                        case «literal(option.name)» -> «file.make(option, "turn")»;
                    «ENDFOR»
                    default -> throw new «file.lang("IllegalStateException")»(turn.toString());
                };
            }
            «FOR loop : union.loops»

                «loop(union, loop)»
            «ENDFOR»
            «IF larger.empty»
                «flushes.declarations»
            «ENDIF»

            /** Takes the role out of the session. */
            @«file.lang("Override")»
            void close();
        }
    '''

    private def CharSequence loop(StateClass union, Loop it) '''
        «val String thrown = file.variable("X")»
        «plain("Repeats `step` for as long as the role is in `" + body.name
            + "`, which it may never be. If it throws, the role is closed.")»
        default <«thrown» extends «file.lang("Exception")»> «file.type(exit)» «method»(
                «file.runtime("Handler")»<«file.type(body)», «file.type(union)», «thrown»> step) «failures(false)», «thrown» {
            «file.type(union)» state = this;
            while (state instanceof «file.type(body)» again) {
                state = again.step(step);
            }
            return («file.type(exit)») state;
        }
    '''

    /** The end of a state's `class` line. */
    package def String supertypes(StateClass state) {
        role.unions.filter[options.contains(state)].join(" implements ", ", ", "", [file.type(it)])
    }

    /** What a state needs if it is the body of a loop. */
    package def CharSequence step(StateClass state) '''
        «IF role.unions.exists[loops.exists[body === state]]»
            «val String result = file.variable("R")»
            «val String thrown = file.variable("X")»

            private <«result», «thrown» extends «file.lang("Exception")»> «result» step(
                    «file.runtime("Handler")»<«file.type(state)», «result», «thrown»> step)
                    «failures(false)», «thrown» {
                «result» next = turn().run(step, this);
                turn().requireNext(turnOrNull(next));
                return next;
            }
        «ENDIF»
    '''
}
