import { tsquery } from 'betterest';

// The selector also catches window['localStorage']. It goes by name, so a variable of that name counts too.
export default {
  'storage through its wrapper': () =>
    tsquery('Identifier[name="localStorage"], ElementAccessExpression > [value="localStorage"]')
      .include('src/**/*.ts')
      .exclude('src/storage.ts')
      .help('Use load() and save() from src/storage.ts.'),
};
