export interface ReportOptions {
  color: boolean;
}
