//go:build cluster

package main

import (
	"crypto/rand"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
)

// The arrays are kept small, so that a few tasks already need several.
const slurmConfig = `ClusterName=$NAME
MaxArraySize=100
PartitionName=short Nodes=localhost Default=YES State=UP
PartitionName=long Nodes=localhost State=UP
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1,max_array_tasks=3
ReturnToService=2
ProctrackType=proctrack/linuxproc

SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$CONTROLLER_PORT
SlurmdPort=$NODE_PORT
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthInfo=socket=$MUNGE
SlurmUser=$USER
SlurmdUser=$USER

StateSaveLocation=$DIR
SlurmdSpoolDir=$DIR
SlurmctldPidFile=$DIR/controller.pid
SlurmdPidFile=$DIR/node.pid
`

const accountingConfig = `AuthInfo=socket=$MUNGE
DbdHost=localhost
DbdAddr=127.0.0.1
DbdPort=$ACCOUNTING_PORT
CommunicationParameters=NoInAddrAny
SlurmUser=$USER
PidFile=$DIR/accounting.pid
StorageType=accounting_storage/mysql
StorageHost=localhost
StorageUser=$USER
`

const withAccounting = `AccountingStorageType=accounting_storage/slurmdbd
AccountingStorageHost=127.0.0.1
AccountingStoragePort=$ACCOUNTING_PORT
AccountingStoragePass=$MUNGE
AccountingStorageEnforce=limits
`

// A campus is what private clusters share: their authentication, and perhaps their accounting.
type campus struct {
	desk
	values map[string]string
}

func newCampus(t *testing.T) campus {
	t.Setenv("PATH", os.Getenv("PATH")+":/usr/sbin")
	d := newDesk(t, nil)
	me, err := user.Current()
	d.must(err)
	s := campus{d, map[string]string{"USER": me.Username, "MUNGE": filepath.Join(d.folder, "munge.socket"), "ACCOUNTING_PORT": freePort(d)}}
	d.must(os.WriteFile(s.at("key"), []byte(rand.Text()+rand.Text()), 0o400))
	startDaemon(d, "munged", "--foreground", "--force", "--key-file="+s.at("key"), "--socket="+s.values["MUNGE"],
		"--pid-file="+s.at("munge.pid"), "--seed-file="+s.at("seed"))
	s.waitForFile("munge.socket")
	return s
}

func (s campus) at(name string) string { return filepath.Join(s.folder, name) }

func (s campus) waitForFile(name string) {
	s.waitFor(name, func() bool { _, err := os.Stat(s.at(name)); return err == nil })
}

// configure writes a file into a desk's folder, and points this process's Slurm commands at that folder.
func (s campus) configure(d desk, name, template string) {
	s.values["DIR"], s.values["CONTROLLER_PORT"], s.values["NODE_PORT"] = d.folder, freePort(d), freePort(d)
	d.must(os.WriteFile(filepath.Join(d.folder, name), []byte(os.Expand(template, func(name string) string { return s.values[name] })), 0o600))
	d.Setenv("SLURM_CONF", filepath.Join(d.folder, "slurm.conf"))
}

// startCluster starts a one-node Slurm on loopback, and makes it the default.
// It returns a function that stops the controller for as long as another takes.
func (s campus) startCluster(name, moreConfig string) (withoutController func(meanwhile func())) {
	d := newDesk(s.T, nil)
	s.values["NAME"] = name
	s.configure(d, "slurm.conf", slurmConfig+moreConfig)
	stop := startDaemon(d, "slurmctld", "-D")
	startDaemon(d, "slurmd", "-D", "-N", "localhost")
	d.waitFor("the node", func() bool {
		state, _ := exec.Command("sinfo", "--noheader", "--partition=short", "--format=%T").Output()
		return strings.TrimSpace(string(state)) == "idle"
	})
	return func(meanwhile func()) {
		stop()
		defer func() { stop = startDaemon(d, "slurmctld", "-D") }()
		meanwhile()
	}
}

// startAccounting starts slurmdbd on a database of its own, which listens on no port.
func (s campus) startAccounting() {
	s.Setenv("MYSQL_UNIX_PORT", s.at("db.socket"))
	database := []string{"--no-defaults", "--user=" + s.values["USER"], "--datadir=" + s.at("db")}
	s.run("mariadb-install-db", database...)
	startDaemon(s.desk, "mariadbd", append(database, "--skip-networking", "--socket="+s.at("db.socket"))...)
	s.waitForFile("db.socket")
	s.values["NAME"] = "none"
	s.configure(s.desk, "slurm.conf", slurmConfig+withAccounting)
	s.configure(s.desk, "slurmdbd.conf", accountingConfig)
	startDaemon(s.desk, "slurmdbd", "-D")
	s.waitFor("slurmdbd", func() bool { return exec.Command("sacctmgr", "list", "cluster").Run() == nil })
}

func startDaemon(d desk, name string, args ...string) (stop func()) {
	log, err := os.Create(filepath.Join(d.folder, name+".log"))
	d.must(err)
	daemon := exec.Command(name, args...)
	daemon.Stdout, daemon.Stderr = log, log
	if err := daemon.Start(); err != nil {
		d.Fatalf("%v; on Debian, install slurmctld, slurmd, slurm-client and munge", err)
	}
	stop = sync.OnceFunc(func() {
		_ = daemon.Process.Signal(syscall.SIGTERM) // it may have died, which its log then shows
		_ = daemon.Wait()
		log.Close()
	})
	d.Cleanup(func() {
		if stop(); d.Failed() {
			text := d.read(name + ".log")
			d.Logf("%s ends:\n%s", name, text[max(0, len(text)-2000):])
		}
	})
	return stop
}

func freePort(d desk) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	d.must(err)
	defer listener.Close()
	return strconv.Itoa(listener.Addr().(*net.TCPAddr).Port)
}
