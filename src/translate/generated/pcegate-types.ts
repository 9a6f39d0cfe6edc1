// Generated from yang/pcegate-types.yang by `npm run generate`. Do not edit.

export type Switching = 'packet' | 'l2sc' | 'tdm' | 'otn-tdm' | 'lsc';
