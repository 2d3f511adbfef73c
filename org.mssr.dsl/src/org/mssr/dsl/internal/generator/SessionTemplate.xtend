package org.mssr.dsl.internal.generator

import java.util.List
import org.mssr.dsl.internal.generator.Api.Accessor
import org.mssr.dsl.internal.generator.Api.DomainClass
import org.mssr.dsl.internal.protocol.Size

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
                    «IF TableWriter.hasJavaSorts(api)»
                        «file.use("java.lang.invoke.MethodHandles")».lookup(),
                    «ENDIF»
                    «name»::new,
                    «TableWriter.arguments(api)»);

            private «name»(«file.runtime("spi.Roles")» roles) {
                super(roles);
            }
            «val List<Size> open = api.table.sizes.filter[isOpen].toList»
            «val List<Size> needed = open.filter[!api.table.joinable.contains(it)].toList»
            «openings(needed, needed.size < open.size)»
            «IF needed.size < open.size»
                «openings(open, false)»
            «ENDIF»
            «FOR accessor : accessors.all»

                «accessor(accessor, "roles()")»
            «ENDFOR»
            «FOR domain : api.domains»

                «plain("The senders that race as `" + domain.domain + "`.")»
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

            «plain("A line for each role: its state, what it waits for or has to do, and its thread.")»
            public «file.lang("String")» «accessors.describe»() {
                return toString();
            }
        }
    '''

    private def CharSequence openings(List<Size> sizes, boolean isJoined) '''
        «val String map = if (sizes.empty) "" else file.use("java.util.Map")»
        «val NameScope scope = new NameScope(#["transport"])»
        «val List<Pair<Size, String>> named = List.copyOf(
            sizes.map[it -> JavaNames.beside(scope.claim(JavaNames.lower(name), "Size"), map)])»
        «val List<String> parameters = named.map["int " + value]»
        «val String limits = named.map[" `" + value + "` is at least " + key.least + "."].join
            + (if (isJoined) " Members come through their domain's `join`, as many as like." else "")»
        «val String values = map + ".ofEntries" + parenthesised(named.map[map + ".entry(" + literal(key.name) + ", " + value + ")"])»

        «plain("Opens a session between threads of this process." + limits)»
        public static «api.sessionClass» open«parenthesised(parameters)» {
            return PROTOCOL.«IF sizes.empty»open()«ELSE»openWith(«values»)«ENDIF»;
        }

        «plain("Opens this process's part of a session that spans several." + limits)»
        public static «api.sessionClass» open«parenthesised((#[file.runtime("Transport") + " transport"] + parameters).toList)» {
            return PROTOCOL.«IF sizes.empty»open(transport)«ELSE»openWith(transport, «values»)«ENDIF»;
        }
    '''

    package def CharSequence domain(DomainClass domain) '''
        «plain("The senders that race as `" + domain.domain + "` in `" + api.type.name
            + "`, and their messages. It is safe to share between threads.")»
        public final class «domain.name» implements «file.lang("AutoCloseable")» {
            «file.mark((#["domain"] + accessors.joinsOf(domain).keySet).join(" "))»

            private final «file.runtime("spi.Roles")» roles;

            «domain.name»(«file.runtime("spi.Roles")» roles) {
                this.roles = roles;
            }
            «FOR accessor : accessors.of(domain)»

                «accessor(accessor, "roles")»
            «ENDFOR»
            «FOR join : accessors.joinsOf(domain).entrySet»

                «plain("The endpoint of a new `" + join.value.role
                    + "`. In a session with a size, it is the next that nobody has asked for.")»
                public «file.type(join.value.starts.values.head)» «join.key»() {
                    return «file.make(join.value.starts.values.head, "roles.join(" + literal(join.value.role) + ")")»;
                }
            «ENDFOR»

            «plain("Closes the members that nobody has asked for, so that the receiver does not wait for them."
                + (if (accessors.joinsOf(domain).empty) "" else " In a session without a size, nobody can join any more,"
                    + " and members finish what they have begun and leave."))»
            @«file.lang("Override")»
            public void close() {
                roles.closeUnclaimed(«literal(domain.stem)»);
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
            return «file.make(start, roles + ".claim(" + literal(role.role) + claimArguments(takesIndex) + ")")»;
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
