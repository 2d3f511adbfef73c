// Scribble and its dialects. What MSSR has no counterpart for is parsed only far enough to refuse it by name.
grammar Scr;

module: (('module' | 'package') qualified ';')? (importLine | payloadType | constant | protocol)* EOF;

importLine
    : 'import' path=qualified ('as' alias=name)? ';'
    | 'from' path=qualified 'import' member=name ('as' alias=name)? ';';

payloadType: kind=('data' | 'type' | 'sig') '<' schema=name '>' STRING ('from' STRING)? 'as' alias=name ';';

constant: 'const' name ('=' | 'in') value ';';

value: ~';'+;

protocol
    : modifiers+=('aux' | 'explicit' | 'global' | 'local' | 'nested')* ('protocol' | 'global') name ('at' name)?
      ('<' parameter (',' parameter)* '>')? '(' role (',' role)* (';' fresh='new' role (',' role)*)? ')'
      variables? annotation? block;

parameter: kind=('data' | 'type' | 'sig') name;

role: reliable='reliable'? ('role' | group='group') name (parenthesised | bracketed+)? ('=' braced)?;

block: '{' statement* '}';

statement
    : 'choice' 'at' party annotation? block ('or' block)*                                     # choice
    | 'rec' name variables? annotation? block                                                 # rec
    | 'continue' name variables? annotation? ';' annotation?                                  # continue
    | 'do' qualified ('<' message (',' message)* '>')? '(' party (',' party)* ')' variables? annotation? ';' annotation? # do
    | message 'from' party 'to' party (',' party)* annotation? ';' annotation?                # transfer
    | 'foreach' (party (',' party)* | parenthesised) block                                    # foreach
    | message 'from' party 'to' party (',' party)* keyword='within'
      (~';'+ ';' ~(';' | 'using')+ 'using')? ~';'* ';'                                        # timed
    | bracketed+ statement                                                                    # timed
    | message? keyword=('connect' | 'disconnect' | 'wrap') party ('to' | 'and') party annotation? ';' annotation? # unsupported
    | keyword=('par' | 'parallel') block ('and' block)*                                       # unsupported
    | keyword='interruptible' (name ':')? block 'with' braced                                 # unsupported
    | party keyword='calls' ~';'* ';' annotation?                                             # unsupported
    | message keyword=('pipe' | 'pair' | 'dot') party ('to' party)? ';'                       # unsupported
    | keyword=('allreduce' | 'if') ~(';' | '{' | '}')+ ';'                                    # unsupported
    | protocol                                                                                # nested;

party: name bracketed*;

message: name? '(' (payload (',' payload)*)? ')' | qualified;

payload: (field=name ':')? qualified ('@' owner=party)? refinement?;

refinement: braced;

variables: bracketed | parenthesised;

annotation: '@' (STRING | braced | bracketed);

braced: '{' (~('{' | '}') | braced)* '}';

bracketed: '[' (~('[' | ']') | bracketed)* ']';

parenthesised: '(' (~('(' | ')') | parenthesised)* ')';

qualified: name ('.' name)*;

name
    : ID | 'data' | 'type' | 'sig' | 'new' | 'nested' | 'calls' | 'with' | 'and' | 'par' | 'local' | 'wrap'
    | 'interruptible' | 'explicit' | 'aux' | 'module' | 'import' | 'global' | 'connect' | 'disconnect'
    | 'package' | 'const' | 'in' | 'reliable' | 'group' | 'foreach' | 'within' | 'using' | 'parallel'
    | 'pipe' | 'pair' | 'dot' | 'allreduce' | 'if';

ID: [\p{L}\p{N}_] [\p{L}\p{M}\p{N}_']*;

STRING: '"' ~["\r\n]* '"' | '\'' ~['\r\n]* '\'';

// PlainText has turned nuScr's comments into these.
LINE_COMMENT: '//' ~[\r\n]* -> channel(HIDDEN);

BLOCK_COMMENT: '/*' .*? '*/' -> channel(HIDDEN);

SPACE: [\p{White_Space}\uFEFF\u200B]+ -> skip;

OTHER: .;
