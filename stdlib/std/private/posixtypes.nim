## The types of the POSIX interface, laid out as on x86-64 Linux.

type
  Pid* = int32
  Uid* = cuint
  Gid* = cuint
  Mode* = cuint
  Dev* = culong
  Ino* = culong
  Nlink* = culong
  Off* = int64
  Blksize* = int64
  Blkcnt* = int64
  Clock* = clong
  ClockId* = cint
  Time* = distinct clong ## Seconds since the start of 1970.
  Suseconds* = clong
  Useconds* = cuint
  Tnfds* = culong
  Pthread* = culong
  Mqd* = cint
  Id* = cuint
  DIR* = object
  Sighandler* = proc (signal: cint) {.noconv.}

  Timespec* = object
    tv_sec*: Time
    tv_nsec*: clong
  Timeval* = object
    tv_sec*: Time
    tv_usec*: Suseconds
  Itimerspec* = object
    it_interval*, it_value*: Timespec
  Tm* = object
    tm_sec*, tm_min*, tm_hour*, tm_mday*, tm_mon*, tm_year*, tm_wday*, tm_yday*, tm_isdst*: cint
    tm_gmtoff*: clong
    tm_zone*: cstring
  Stat* = object
    st_dev*: Dev
    st_ino*: Ino
    st_nlink*: Nlink
    st_mode*: Mode
    st_uid*: Uid
    st_gid*: Gid
    st_rdev*: Dev
    st_size*: Off
    st_blksize*: Blksize
    st_blocks*: Blkcnt
    st_atim*, st_mtim*, st_ctim*: Timespec
    reserved: array[3, clong]
  Dirent* = object
    d_ino*: Ino
    d_off*: Off
    d_reclen*: cushort
    d_type*: int8
    d_name*: array[256, char]
  Tflock* = object
    l_type*, l_whence*: cshort
    l_start*, l_len*: Off
    l_pid*: Pid
  IOVec* = object
    iov_base*: pointer
    iov_len*: csize_t
  Tmsghdr* = object
    msg_name*: pointer
    msg_namelen*: cuint
    msg_iov*: ptr IOVec
    msg_iovlen*: csize_t
    msg_control*: pointer
    msg_controllen*: csize_t
    msg_flags*: cint
  Tcmsghdr* = object
    cmsg_len*: csize_t
    cmsg_level*, cmsg_type*: cint
  TLinger* = object
    l_onoff*, l_linger*: cint
  Statvfs* = object
    f_bsize*, f_frsize*, f_blocks*, f_bfree*, f_bavail*, f_files*, f_ffree*, f_favail*, f_fsid*, f_flag*, f_namemax*: culong
    reserved: array[6, cint]
  Passwd* = object
    pw_name*, pw_passwd*: cstring
    pw_uid*: Uid
    pw_gid*: Gid
    pw_gecos*, pw_dir*, pw_shell*: cstring
  Group* = object
    gr_name*, gr_passwd*: cstring
    gr_gid*: Gid
    gr_mem*: cstringArray
  Utsname* = object
    sysname*, nodename*, release*, version*, machine*, domainname: array[65, char]
  RLimit* = object
    rlim_cur*, rlim_max*: int
  Rusage* = object
    ru_utime*, ru_stime*: Timeval
    ru_maxrss*, ru_ixrss*, ru_idrss*, ru_isrss*, ru_minflt*, ru_majflt*, ru_nswap*: clong
    ru_inblock*, ru_oublock*, ru_msgsnd*, ru_msgrcv*, ru_nsignals*, ru_nvcsw*, ru_nivcsw*: clong
  Sem* = object
    words: array[4, clong]
  Sigset* = object
    words: array[16, culong]
  SigInfo* = object ## The fields are those of a signal about a child or from a process.
    si_signo*, si_errno*, si_code*, padding: cint
    si_pid*: Pid
    si_uid*: Uid
    si_status*: cint
    reserved: array[12, clong]
  Sigaction* = object
    sa_handler*: Sighandler
    sa_mask*: Sigset
    sa_flags*: cint
    restorer: pointer
  TFdSet* = object
    fds_bits*: array[16, culong]
  TPollfd* = object
    fd*: cint
    events*, revents*: cshort
  MqAttr* = object
    mq_flags*, mq_maxmsg*, mq_msgsize*, mq_curmsgs*: clong
    reserved: array[4, clong]
