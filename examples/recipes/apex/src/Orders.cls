public with sharing class Orders {
  public static void place(Order order) {
    insert order;
  }
}
