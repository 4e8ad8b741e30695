import type { Account } from './account.js';

export class Customer implements Account {
  id = '';
  email = '';
  nickname = '';
  private visits = 0;

  visit() {
    return ++this.visits;
  }
}
