/* scanner FILE MILLIS SIGN CUE: like a virus scanner, opens FILE as soon as it is there, after which nobody can rename,
   replace or remove it. It then makes the file SIGN, and lets go MILLIS after a file matches the pattern CUE. */
#include <stdlib.h>
#include <windows.h>

int wmain(int count, wchar_t **words) {
  if (count != 5) return 2;
  const DWORD sharing = FILE_SHARE_READ | FILE_SHARE_WRITE;
  while (CreateFileW(words[1], GENERIC_READ, sharing, NULL, OPEN_EXISTING, 0, NULL) == INVALID_HANDLE_VALUE) Sleep(2);
  CloseHandle(CreateFileW(words[3], GENERIC_WRITE, 0, NULL, CREATE_ALWAYS, 0, NULL));
  WIN32_FIND_DATAW found;
  while (FindFirstFileW(words[4], &found) == INVALID_HANDLE_VALUE) Sleep(2);
  Sleep(_wtoi(words[2]));
  return 0;
}
