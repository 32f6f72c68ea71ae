#pragma pack(push, 2)
typedef struct { BYTE tag; DWORD wide; void *link; BYTE last; } PACKED_TWO;
#pragma pack(pop)

typedef struct DECLSPEC_ALIGN(16) _ALIGNED { DWORD only; } ALIGNED, *PALIGNED;
typedef struct { DWORD low : 3, high : 30; BYTE small : 2; WORD after; } BITS;
typedef struct _NODE {
  struct _NODE *next;
  union { struct { WORD x, y; }; DWORD both; };
  struct { BYTE grid[2][3]; } inner;
  int (CALLBACK *visit)(struct _NODE *, const char *type, ...);
  DWORD type, Type_, TYPE;
#ifdef _WIN64
  DWORD only64;
#endif
} NODE;
typedef enum { ShapeRound = 1 << 2, ShapeSquare, ShapeAny = 0xFFFFFFFF } SHAPE;

#define AWKWARD_SIZE (sizeof(NODE) * 2)
#define AWKWARD_WRAPPED (0u - 1)
#define AWKWARD_NAME L"a\"b" L"\x41"
#define AWKWARD_HANDLE ((HWND)(LONG_PTR)-3)
#define AWKWARD_HALF 0.5f
#define AWKWARD_TWICE(x) ((x) * 2)

extern int AwkwardCounter;
SHAPE WINAPI AwkwardShape(NODE nodes[], SIZE Size, SIZE result);
