export const IMPORT_CONTROLLER = "import { Controller } from '@hotwired/stimulus';";

/** An expression for a controller that loads the real one when an element first asks for it, and makes way for that. */
export const lazyController = (request: string, exported = 'default'): string => `(() => {
  let loading;
  return class extends Controller {
    initialize() {
      loading = loading || import(${JSON.stringify(request)}).then((module) => this.application.register(this.identifier, module[${JSON.stringify(exported)}]));
    }
  };
})()`;
