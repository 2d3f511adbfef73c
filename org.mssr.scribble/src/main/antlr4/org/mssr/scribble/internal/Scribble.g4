// Scribble and nuScr. What MSSR has no counterpart for is parsed only far enough to refuse it by name.
grammar Scribble;

module: ('module' qualified ';')? (importLine | payloadType | protocol)* EOF;

importLine
    : 'import' path=qualified ('as' alias=name)? ';'
    | 'from' path=qualified 'import' member=name ('as' alias=name)? ';';

payloadType: kind=('data' | 'type' | 'sig') '<' schema=name '>' STRING ('from' STRING)? 'as' alias=name ';';

protocol
    : modifiers+=('aux' | 'explicit' | 'global' | 'local' | 'nested')* 'protocol' name ('at' name)?
      ('<' parameter (',' parameter)* '>')? '(' role (',' role)* (';' fresh='new' role (',' role)*)? ')' block;

parameter: kind=('data' | 'type' | 'sig') name;

role: 'role' name;

block: '{' statement* '}';

statement
    : 'choice' 'at' name block ('or' block)*                                      # choice
    | 'rec' name variables? block                                                 # rec
    | 'continue' name variables? ';'                                              # continue
    | 'do' qualified ('<' message (',' message)* '>')? '(' name (',' name)* ')' annotation? ';' annotation? # do
    | message 'from' name 'to' name (',' name)* annotation? ';' annotation?       # transfer
    | message? keyword=('connect' | 'disconnect' | 'wrap') name ('to' | 'and') name ';' # unsupported
    | keyword='par' block ('and' block)*                                          # unsupported
    | keyword='interruptible' (name ':')? block 'with' skipped                    # unsupported
    | name keyword='calls' ~';'* ';'                                              # unsupported
    | protocol                                                                    # nested;

message: name? '(' (payload (',' payload)*)? ')' | qualified;

payload: (field=name ':')? qualified ('@' owner=name)? skipped?;

variables: '[' ~']'* ']';

annotation: '@' (STRING | skipped | variables);

skipped: '{' (~('{' | '}') | skipped)* '}';

qualified: name ('.' name)*;

name
    : ID | 'data' | 'type' | 'sig' | 'new' | 'nested' | 'calls' | 'with' | 'and' | 'par' | 'local' | 'wrap'
    | 'interruptible' | 'explicit' | 'aux' | 'module' | 'import' | 'global' | 'connect' | 'disconnect';

ID: [\p{L}\p{N}_] [\p{L}\p{M}\p{N}_]*;

STRING: '"' ~["\r\n]* '"' | '\'' ~['\r\n]* '\'';

LINE_COMMENT: ('//' | '(*)') ~[\r\n]* -> channel(HIDDEN);

BLOCK_COMMENT: '/*' .*? '*/' -> channel(HIDDEN);

// nuScr's comments nest.
NESTED_COMMENT: '(*' ~')' (NESTED_COMMENT | .)*? '*)' -> channel(HIDDEN);

SPACE: [\p{White_Space}\uFEFF\u200B]+ -> skip;

OTHER: .;
