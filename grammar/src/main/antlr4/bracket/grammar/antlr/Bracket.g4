// Statements are cut apart, and continued lines joined, before they reach this grammar (see Lines).
grammar Bracket;

@lexer::header {import bracket.grammar.source.Letters;}

wholeStatement : statement EOF ;
wholeExpression : expression EOF ;
wholeClaim : claim groups? EOF ;
wholeAmount : amount EOF ;
wholeAnalysis : expression groups? method? EOF ;
wholeDomain : domain EOF ;

statement
    : PLAN STRING                                                          # title
    | EDITION number                                                       # edition
    | DATA name? STRING? settings?                                         # data
    | INFERENCE settings                                                   # inference
    | SIMULATION settings                                                  # simulation
    | POPULATION '{' separator* (share (separator+ share)* separator*)? '}' # population
    | RANDOMIZED? role name parents? IN domain (FROM expression)? reading? # variable
    | kind=(MEDIATORS | COVARIATES) name parents? FROM expressions         # columnBlock
    | LABEL name STRING ('{' valueLabel (',' valueLabel)* '}')?            # label
    | STRATUM name ':' expression                                          # stratum
    | ASSUME name ':' claim groups?                                        # assume
    | RELAX names BY amount                                                # relax
    | DROP names                                                           # drop
    | BOUND name ':' expression groups? method?                            # bound
    | TEST name ':' expression groups? method?                             # test
    | ESTIMATE name ':' expression (SE expression)?                        # estimate
    | FAMILY name ':' names                                                # family
    | SCENARIO name '{' separator* (statement (separator+ statement)* separator*)? '}' # scenario
    | SWEEP name ':' name RELAXING names (BY ODDS)? FROM number TO number STEP number # sweep
    | BREAKDOWN name ':' expression RELAXING names (BY ODDS)?              # breakdown
    | GRID name ':' RELAXING names BY (ENTROPY | ODDS) expressions         # grid
    ;

settings : '{' separator* (setting (separator+ setting)* separator*)? '}' ;
setting : (ADJUST FOR | TIGHTEN BY) expressions | name expressions ;
valueLabel : expression ':' STRING ;
share : number ':' expression ;
separator : NEWLINE | ';' ;

role : COVARIATE | INSTRUMENT | TREATMENT | MEDIATOR | SELECTION | OUTCOME ;
parents : '(' names? ')' ;
domain : collection | '[' number ',' number ']' ;
reading : binning sight? | sight binning? ;
sight : UNOBSERVED | SEEN IF expression ;
binning : BINS number | CUT AT number (',' number)* ;
claim : IGNORABLE name (GIVEN names)? | expression ;
groups : BY names ;
amount : (ENTROPY | ODDS) expression | expression ;
method : USING expression ;

// Alternatives are in falling strength; a quantifier reaches as far right as it can.
expression
    : '-' expression                                                     # negative
    | expression operator=('*' | '/') expression                         # binary
    | expression operator=('+' | '-') expression                         # binary
    | expression operator=('==' | '!=' | '<' | '<=' | '>' | '>=') expression # comparison
    | expression NOT? IN collection                                      # membership
    | NOT expression                                                     # negation
    | expression operator=AND expression                                 # binary
    | expression operator=OR expression                                  # binary
    | <assoc = right> expression operator=IMPLIES expression             # binary
    | quantifier=(FORALL | EXISTS) binding (',' binding)* ':' expression # quantified
    | name '[' expression ('|' expression)? ']'                          # moment
    | name '(' argument ')' '[' expression ('|' expression)? ']'         # quantile
    | name '(' (argument (',' argument)*)? ')'                           # call
    | name                                                               # reference
    | NUMBER                                                             # numeral
    | STRING                                                             # text
    | '(' expressions ')'                                                # parenthesized
    ;

expressions : expression (',' expression)* ;
argument : name ':' expression | expression ('|' expression)? ;
binding : name IN collection ;
collection : '{' expressions '}' | number '..' number | name ;
number : '-'? NUMBER ;
names : name (',' name)* ;

// No keyword is reserved.
name
    : IDENTIFIER | QUOTED_NAME | PLAN | DATA | INFERENCE | RANDOMIZED | INSTRUMENT | TREATMENT |
    MEDIATOR | SELECTION | OUTCOME | MEDIATORS | COVARIATES | STRATUM | ASSUME | RELAX | DROP |
    BOUND | TEST | ESTIMATE | SCENARIO | SWEEP | BREAKDOWN | GRID | FROM | BINS | CUT | AT | BY
    | SE | RELAXING | TO | STEP | ENTROPY | ADJUST | FOR | IGNORABLE | GIVEN | USING | IN | AND
    | OR | NOT | IMPLIES | FORALL | EXISTS
    | SIMULATION | POPULATION | EDITION | FAMILY | COVARIATE | ODDS | TIGHTEN | UNOBSERVED | SEEN
    | IF | LABEL
    ;

PLAN : 'plan' ;
EDITION : 'edition' ;
FAMILY : 'family' ;
DATA : 'data' ;
SIMULATION : 'simulation' ;
POPULATION : 'population' ;
INFERENCE : 'inference' ;
RANDOMIZED : 'randomized' ;
INSTRUMENT : 'instrument' ;
TREATMENT : 'treatment' ;
MEDIATOR : 'mediator' ;
SELECTION : 'selection' ;
OUTCOME : 'outcome' ;
MEDIATORS : 'mediators' ;
COVARIATE : 'covariate' ;
COVARIATES : 'covariates' ;
STRATUM : 'stratum' ;
ASSUME : 'assume' ;
RELAX : 'relax' ;
DROP : 'drop' ;
BOUND : 'bound' ;
TEST : 'test' ;
ESTIMATE : 'estimate' ;
SCENARIO : 'scenario' ;
SWEEP : 'sweep' ;
BREAKDOWN : 'breakdown' ;
GRID : 'grid' ;
LABEL : 'label' ;
FROM : 'from' ;
UNOBSERVED : 'unobserved' ;
SEEN : 'seen' ;
IF : 'if' ;
BINS : 'bins' ;
CUT : 'cut' ;
AT : 'at' ;
BY : 'by' ;
SE : 'se' ;
RELAXING : 'relaxing' ;
TO : 'to' ;
STEP : 'step' ;
ENTROPY : 'entropy' ;
ODDS : 'odds' ;
ADJUST : 'adjust' ;
FOR : 'for' ;
TIGHTEN : 'tighten' ;
IGNORABLE : 'ignorable' ;
GIVEN : 'given' ;
USING : 'using' ;
IN : 'in' ;
AND : 'and' ;
OR : 'or' ;
NOT : 'not' ;
IMPLIES : 'implies' ;
FORALL : 'forall' ;
EXISTS : 'exists' ;

OPEN_PAREN : '(' ;
CLOSE_PAREN : ')' ;
OPEN_SQUARE : '[' ;
CLOSE_SQUARE : ']' ;
OPEN_BRACE : '{' ;
CLOSE_BRACE : '}' ;
COMMA : ',' ;
COLON : ':' ;
SEMICOLON : ';' ;
BAR : '|' ;
RANGE : '..' ;
PLUS : '+' ;
MINUS : '-' ;
TIMES : '*' ;
DIVIDE : '/' ;
EQUAL : '==' ;
UNEQUAL : '!=' ;
LESS : '<' ;
AT_MOST : '<=' ;
GREATER : '>' ;
AT_LEAST : '>=' ;

// What a paste from a paper brings.
PASTED_MINUS : [\u2212\u2010-\u2013] -> type(MINUS) ;
PASTED_TIMES : '\u00D7' -> type(TIMES) ;
PASTED_UNEQUAL : '\u2260' -> type(UNEQUAL) ;
PASTED_AT_MOST : [\u2264\u2A7D] -> type(AT_MOST) ;
PASTED_AT_LEAST : [\u2265\u2A7E] -> type(AT_LEAST) ;

NUMBER : ([0-9]+ ('.' [0-9]+)? | '.' [0-9]+) ([eE] [+-]? [0-9]+)? ;
STRING
    : '"' ('\\' ~[\n] | ~["\\\n])* '"'
    | '\'' ~['\n]* '\''
    | [\u201C\u201D\u201E] ~[\u201C\u201D\n]* [\u201C\u201D]
    | [\u2018\u2019] ~[\u2018\u2019\n]* '\u2019'
    ;
QUOTED_NAME : '`' ~[`\n]+ '`' ;
IDENTIFIER : LETTER ('.'? (LETTER | [0-9] | ~[\u0000-\u007F] {Letters.isMarkOrNumber(_input.LA(-1))}?))* ;
// Unicode's classes, written as sets, take ANTLR a tenth of a second to load.
fragment LETTER : [a-zA-Z_] | ~[\u0000-\u007F] {Letters.isLetter(_input.LA(-1))}? ;

NEWLINE : '\n' ;
COMMENT : '#' ~[\n]* -> channel(HIDDEN) ;
SPACE : [\p{Zs}\t\f\u200B\u200E\u200F\u2060\uFEFF]+ -> skip ;

// Other languages' operators are tokens so that the error can name Bracket's.
FOREIGN : '=' | '===' | '&&' | '&' | '||' | '!' | '<>' | '~=' | '=>' | '=<' | '->' | '^' | '**' | '%' | '//' ;
STRAY : . ;
