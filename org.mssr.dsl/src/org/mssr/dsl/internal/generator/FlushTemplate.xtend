package org.mssr.dsl.internal.generator

import org.mssr.dsl.internal.generator.Api.RoleClass

import static org.mssr.dsl.internal.generator.Descriptions.plain

/** The `flush` of a role that can queue messages. Any other role gets none. */
package class FlushTemplate {
    val JavaFile file
    val boolean isNeeded
    val extension Waiting waiting

    package new(JavaFile file, RoleClass role) {
        this.file = file
        this.isNeeded = file.api.queues(role)
        this.waiting = new Waiting(file)
    }

    /** For a sealed type. */
    package def CharSequence declarations() '''
        «FOR timed : variants»

            «javadoc(timed)»
            «header(timed)»;
        «ENDFOR»
    '''

    package def CharSequence definitions(boolean overrides) '''
        «FOR timed : variants»

            «IF overrides»@«file.lang("Override")»«ELSE»«javadoc(timed)»«ENDIF»
            public «header(timed)» {
                turn().flush(«argument(timed)»);
            }
        «ENDFOR»
    '''

    private def Iterable<Boolean> variants() {
        if (isNeeded) #[false, true] else #[]
    }

    private def String header(boolean timed) {
        "void flush" + parameters(timed, #[]) + " " + failures(timed)
    }

    private def String javadoc(boolean timed) {
        plain(if (timed) "The same with a timeout, after which the messages are still queued."
            else "Waits until all that the role has sent has been taken, and leaves this state usable. Throws "
                + "`RaceOverException` or `PeerFailedException` if some of it never will be.")
    }
}
