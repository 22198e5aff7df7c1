// Each kind's worklet as the text of one script. scripts/build-web.js writes the module.
import type { Script } from './loading.js';

export declare const crossScript: Script;
export declare const filterScript: Script;
export declare const morphScript: Script;
export declare const notesScript: Script;
export declare const vocoderScript: Script;
