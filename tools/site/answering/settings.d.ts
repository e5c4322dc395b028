/** tools/site/exercises.py gives these to the bundler. */
declare const SETTINGS: {
  version: string;
  pyodide: string;
  lock: string;
  scripts: string[];
  data: string[];
  checkers: string;
  worker: string;
};
