package org.mssr.dsl.internal.generator

import org.mssr.dsl.internal.generator.Api.Accessor
import org.mssr.dsl.internal.generator.Api.DomainClass

import static org.mssr.dsl.internal.generator.Descriptions.plain
import static org.mssr.dsl.internal.generator.JavaText.*

/** The classes that hand out endpoints: a protocol's session, and each of its domains. */
package class SessionTemplate {
    val JavaFile file
    val Api api
    val Accessors accessors

    package new(JavaFile file, Accessors accessors) {
        this.file = file
        this.api = file.api
        this.accessors = accessors
    }

    package def CharSequence session() '''
        «val String name = api.sessionClass»
        «Descriptions.of("One run of the protocol `" + api.type.name + "`.", api.type.documentation)»
        public final class «name» extends «file.runtime("Session")» {
            «plain("The protocol itself, which is the value of a payload of sort <" + api.type.name + ">.")»
            public static final «file.runtime("Protocol")»<«name»> PROTOCOL = new «file.runtime("Protocol")»<>(
                    «name»::new,
                    «TableWriter.arguments(api)»);

            private «name»(«file.runtime("spi.Roles")» roles) {
                super(roles);
            }

            /** Opens a session between threads of this process. */
            public static «name» open() {
                return PROTOCOL.open();
            }

            /** Opens this process's part of a session that spans several. */
            public static «name» open(«file.runtime("Transport")» transport) {
                return PROTOCOL.open(transport);
            }
            «FOR accessor : accessors.all»

                «accessor(accessor, "roles()")»
            «ENDFOR»
            «FOR domain : api.domains»

                «plain("The senders that race as `" + domain.domain.name + "`.")»
                public «domain.name» «accessors.methodFor(domain)»() {
                    return new «domain.name»(roles());
                }
            «ENDFOR»
            «FOR family : accessors.indexLists.entrySet»

                «plain("The index of every `" + family.key + "`, in ascending order.")»
                public «file.use("java.util.List")»<«file.lang("Integer")»> «family.value»() {
                    return roles().indices(«literal(family.key)»);
                }
            «ENDFOR»
        }
    '''

    package def CharSequence domain(DomainClass domain) '''
        «plain("The senders that race as `" + domain.domain.name + "` in `" + api.type.name
            + "`, and their messages. It is safe to share between threads.")»
        public final class «domain.name» implements «file.lang("AutoCloseable")» {
            private final «file.runtime("spi.Roles")» roles;

            «domain.name»(«file.runtime("spi.Roles")» roles) {
                this.roles = roles;
            }
            «FOR accessor : accessors.of(domain)»

                «accessor(accessor, "roles")»
            «ENDFOR»

            /** Closes the members that nobody has asked for, so that the receiver does not wait for them. */
            @«file.lang("Override")»
            public void close() {
                roles.closeUnclaimed(«literal(domain.name)»);
            }
            «FOR race : domain.races»
                «IF race.holder.size == 1»
                    «new MessageTemplate(file, race).declarations»
                «ELSE»

                    «plain("The messages of the race at `" + race.path.join(".") + "`.")»
                    public static final class «race.holder.get(1)» {
                        private «race.holder.get(1)»() {}
                        «new MessageTemplate(file, race).declarations»
                    }
                «ENDIF»
            «ENDFOR»
        }
    '''

    private def CharSequence accessor(Accessor it, String roles) '''
        «val boolean takesIndex = role.isFamily && (isWholeFamily || members.size > 1)»
        «val String which = if (takesIndex) "the `" + role.role + "` with this index" else "`" + members.head + "`"»
        «val String among = if (isWholeFamily || !takesIndex) "" else ", which has to start like `" + members.head + "`"»
        «plain("The endpoint of " + which + among + ". It is handed out once.")»
        public «file.type(start)» «method»(«IF takesIndex»int index«ENDIF») {
            return new «file.type(start)»(«roles».claim(«literal(role.role)»«claimArguments(takesIndex)»));
        }
    '''

    private def String claimArguments(Accessor it, boolean takesIndex) {
        if (takesIndex) {
            ", index" + (if (isWholeFamily) "" else ", " + literal(start.name))
        } else {
            if (role.isFamily) ", " + members.head.index else ""
        }
    }
}
