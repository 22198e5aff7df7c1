/** All of worklet.ts as one script. scripts/build-web.js writes the module. */
export declare const WORKLET_SOURCE: string;
