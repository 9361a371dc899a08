/* Stands in for taskkill, whose /T Wine lacks. It ends nothing, and adds to the file TASKKILL_LOG whether the process
   that it was to end still runs. */
#include <stdio.h>
#include <stdlib.h>
#include <windows.h>

int wmain(int count, wchar_t **words) {
  if (count != 5) return 2;
  HANDLE process = OpenProcess(SYNCHRONIZE, FALSE, _wtoi(words[2]));
  BOOL runs = process != NULL && WaitForSingleObject(process, 0) == WAIT_TIMEOUT;
  FILE *log = _wfopen(_wgetenv(L"TASKKILL_LOG"), L"ab");
  fprintf(log, "%ls %ls %s\n", words[3], words[4], runs ? "running" : "ended");
  fclose(log);
  return 1;
}
