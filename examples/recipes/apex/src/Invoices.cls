public class Invoices {
  public static void close(Invoice__c invoice) {
    update invoice;
  }
}
