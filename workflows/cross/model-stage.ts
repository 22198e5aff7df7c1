export { analysisOptions } from './model/model-stage.js';
