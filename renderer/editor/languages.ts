// Highlighting only: the readers in the main process judge what is valid.
import { languages } from 'monaco-editor/editor';
import type { SourceRole } from '../../main/api';

type Rule = languages.IMonarchLanguageRule;

const STRING: Rule = [/"([^"\\]|\\.)*"/, 'string'];
const NUMBER: Rule = [/\d+\.?\d*([eE][+-]?\d+)?/, 'number'];
const WORD: Rule = [/[A-Za-z_][\w$]*/, ''];
const C_COMMENTS: Rule[] = [
  [/\/\/.*/, 'comment'],
  [/\/\*/, 'comment', '@comment'],
];

const VERILOG_KEYWORDS =
  'module endmodule input output inout wire reg logic tri supply0 supply1 assign parameter localparam signed ' +
  'always begin end if else case endcase posedge negedge and nand or nor xor xnor buf not';

const LANGUAGES: Record<string, { lineComment: string; rules: Rule[] }> = {
  verilog: {
    lineComment: '//',
    rules: [
      ...C_COMMENTS,
      [/\(\*.+?\*\)/, 'comment'],
      [/`\w+/, 'keyword'],
      [new RegExp(`(${VERILOG_KEYWORDS.replaceAll(' ', '|')})(?![\\w$])`), 'keyword'],
      [/[A-Za-z_][\w$]*(?=\s+(\\\S+\s|[A-Za-z_][\w$]*)\s*\()/, 'type'],
      [/\.[A-Za-z_]\w*/, 'attribute.name'],
      [/\\\S+/, ''],
      [/\d*'[sS]?[bodhBODH][\da-fA-FxzXZ?_]+/, 'number'],
    ],
  },
  bench: {
    lineComment: '#',
    rules: [
      [/#.*/, 'comment'],
      [/(INPUT|OUTPUT)(?=\s*\()/, 'keyword'],
      [/\w+(?=\s*\()/, 'type'],
      [/\w+/, ''],
    ],
  },
  sdc: {
    lineComment: '#',
    rules: [
      [/^\s*#.*|;\s*#.*/, 'comment'],
      [/\$(\w+|\{[^}]*\})/, 'variable'],
      [/\s-[a-z]\w*/, 'attribute.name'],
      [/(get|all|current)_\w+/, 'type'],
      [/((set|create|group)_\w+|set|expr|if|else|elseif|for|foreach|while|proc|source|list)\b/, 'keyword'],
    ],
  },
  liberty: {
    lineComment: '//',
    rules: [...C_COMMENTS, [/\w+(?=\s*\(.*\)\s*\{)/, 'keyword'], [/[a-z]\w*(?=\s*[:(])/, 'attribute.name']],
  },
  sdf: { lineComment: '//', rules: [...C_COMMENTS, [/(\()([A-Z]+)\b/, ['', 'keyword']]] },
};

export function registerLanguages(): void {
  const comment: Rule[] = [
    [/\*\//, 'comment', '@pop'],
    [/[^*]+|\*/, 'comment'],
  ];
  const brackets: languages.CharacterPair[] = [
    ['(', ')'],
    ['[', ']'],
    ['{', '}'],
  ];
  for (const [id, { lineComment, rules }] of Object.entries(LANGUAGES)) {
    languages.register({ id });
    languages.setLanguageConfiguration(id, { comments: { lineComment }, brackets });
    languages.setMonarchTokensProvider(id, {
      defaultToken: '',
      tokenizer: { root: [...rules, STRING, WORD, NUMBER], comment },
    });
  }
}

export function languageOf(name: string, role?: SourceRole): string {
  if (/\.bench(\.gz)?$/i.test(name)) return 'bench';
  if (/\.(blif|json)(\.gz)?$/i.test(name)) return 'plaintext';
  if (role === 'netlist' || /\.s?vh?$/i.test(name)) return 'verilog';
  if (role === 'sdc' || /\.(sdc|xdc|tcl)$/i.test(name)) return 'sdc';
  if (role === 'sdf' || /\.sdf$/i.test(name)) return 'sdf';
  return role === 'liberty' ? 'liberty' : 'plaintext';
}
